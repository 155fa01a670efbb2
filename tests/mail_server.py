"""A small SMTP server on 127.0.0.1, and a worker's turn at the mail queue."""

import email
import email.policy
import socketserver
import threading
from contextlib import contextmanager

from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from accounts.outbox import send_waiting


class _Conversation(socketserver.StreamRequestHandler):
    def say(self, line):
        self.wfile.write(f"{line}\r\n".encode())

    def handle(self):
        self.say(self.server.greeting)
        for line in self.rfile:
            command = line.decode().strip()
            verb = command[:4].upper()
            if verb == "QUIT":
                return self.say(self.server.farewell)
            if verb == "DATA":
                self.receive()
            elif verb == "RCPT":
                self.say(self.server.refusals.get(command.partition("<")[2].rstrip(">"), "250 OK"))
            else:
                self.say("250 OK")

    def receive(self):
        self.say("354 Go on")
        lines = [line.removeprefix(b".") for line in iter(self.rfile.readline, b".\r\n")]
        self.server.received.append(email.message_from_bytes(b"".join(lines), policy=email.policy.default))
        self.say("250 Taken")
        self.server.has_mail.set()


class MailServer(socketserver.TCPServer):
    """`refusals` gives its reply to an address. With `tls`, it speaks nothing but TLS."""

    def __init__(self, tls=None):
        super().__init__(("127.0.0.1", 0), _Conversation)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.port = self.server_address[1]
        self.greeting = "220 Ready"
        self.farewell = "221 Bye"
        self.refusals = {}
        self.received = []
        self.has_mail = threading.Event()

    @property
    def recipients(self):
        return [message["To"] for message in self.received]


@contextmanager
def mail_server(settings, tls=None):
    """The site sends to it while the block lasts."""
    with MailServer(tls) as server:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST = "127.0.0.1"
        settings.EMAIL_PORT = server.port
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def send_without_waiting():
    """One more attempt at each message, as if its wait were over."""
    DBTaskResult.objects.filter(status="READY").update(run_after=timezone.now())
    send_waiting()
