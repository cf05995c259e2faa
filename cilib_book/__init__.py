"""Support for the book."""
