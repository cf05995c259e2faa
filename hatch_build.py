"""The part of the wheel's layout that pyproject.toml cannot state."""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BookHook(BuildHookInterface):
    """Lift ``cilib_book`` out of ``book/``, and put the book's top-level files inside it."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """Leave an editable install alone: copies would hide the checkout's files."""
        if version != "editable":
            build_data["force_include"]["book/cilib_book"] = "cilib_book"
            for name in ("_config.yml", "_toc.yml", "CHANGELOG.md"):
                build_data["force_include"][name] = f"cilib_book/shipped/{name}"
