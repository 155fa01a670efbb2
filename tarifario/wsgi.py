"""For a WSGI server of your own: `tarifario.wsgi:application`."""

from tarifario import _enter_project

_enter_project()

from config.wsgi import application  # noqa: E402

__all__ = ["application"]
