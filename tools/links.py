"""Finds the dead links of a built site."""

import functools
import html
import os
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

_ADDRESS = re.compile(r'<[a-z][^<>]*?\s(?:href|src|action|data-states)="([^"]*)"')


def dead(site: Path) -> list[str]:
    """Each address in a page that names a file of the site which is not there."""
    exists, found = functools.cache(os.path.isfile), set()
    for page in site.rglob("*.html"):
        if site / "_static" in page.parents:
            continue  # the theme's templates
        for address in set(_ADDRESS.findall(page.read_text(encoding="utf-8"))):
            parts = urlsplit(html.unescape(address))
            if parts.path and not (parts.scheme or parts.netloc):
                target = os.path.normpath(page.parent / unquote(parts.path))
                if not (target.startswith(f"{site}{os.sep}") and exists(target)):
                    found.add(f"{page.relative_to(site).as_posix()}: {address}")
    return sorted(found)
