"""How much `load` will read."""

FILE_BYTES = 1_000_000_000
TABLE_BYTES = 50_000_000
VALUES = 2**27  # a gigabyte of floats; 23 minutes of stereo at 48 kHz


def check_bytes(size: int, limit: int) -> None:
    """Refuse a file before reading it."""
    if size > limit:
        raise ValueError(f"it has {size / 1e6:,.0f} MB, over the limit of {limit / 1e6:,.0f} MB")


def check_values(count: int) -> None:
    """Refuse a signal before decoding it."""
    if count > VALUES:
        raise ValueError(f"it holds {count:,} values, over the limit of {VALUES:,}; cut it shorter")
