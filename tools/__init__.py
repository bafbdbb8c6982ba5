"""Tools for those who write the book."""
