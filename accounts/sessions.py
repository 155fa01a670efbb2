"""Django tidies a session as it reads the user from it. A request that only reads must not wait for that."""

from django.contrib.sessions import middleware
from django.contrib.sessions.backends import db
from django.http import HttpRequest

from common.bookkeeping import unless_busy


class SessionStore(db.SessionStore):
    """What it leaves undone, the next request does. It keeps Django's name, with which stored sessions are signed."""

    _is_left_as_stored = False

    def flush(self) -> None:
        """The session has ended, as after a change of password. Its row opens nothing, even if it stays."""
        self.clear()
        unless_busy(self.delete)
        self._session_key = None

    def cycle_key(self) -> None:
        """The session was signed with an earlier secret key, which is still honoured."""
        key = self.session_key
        if not unless_busy(self._cycled):
            self._session_key = key
            self._is_left_as_stored = True

    def _cycled(self) -> bool:
        super().cycle_key()
        return True

    def save(self, must_create: bool = False) -> None:
        if not self._is_left_as_stored:
            super().save(must_create)


class SessionMiddleware(middleware.SessionMiddleware):
    def process_request(self, request: HttpRequest) -> None:
        super().process_request(request)
        if request.method in ("GET", "HEAD"):
            request.session = SessionStore(request.session.session_key)
