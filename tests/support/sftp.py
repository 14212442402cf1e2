"""A real SFTP server on a free loopback port, which serves one folder and can be made to misbehave."""

import io
import os
import socket
import threading
from contextlib import contextmanager, suppress

import paramiko


class Sftp(paramiko.ServerInterface):
    def __init__(self, folder):
        self.folder, self.password, self.client_key = folder, "a password of the test's own", None
        self.key = paramiko.ECDSAKey.generate()
        self.passwords_seen, self.opened, self.connections = [], [], []
        self.on_read = None  # called with the offset, before each read
        self.is_silent = False

    @property
    def host_key(self):
        return f"{self.key.get_name()} {self.key.get_base64()}"

    def new_client_key(self):
        self.client_key, text = paramiko.ECDSAKey.generate(), io.StringIO()
        self.client_key.write_private_key(text)
        return text.getvalue()

    def drop(self):
        for connection in self.connections:
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)

    def get_allowed_auths(self, username):
        return "password,publickey"

    def check_auth_password(self, username, password):
        self.passwords_seen.append(password)
        return paramiko.AUTH_SUCCESSFUL if (username, password) == ("desk", self.password) else paramiko.AUTH_FAILED

    def check_auth_publickey(self, username, key):
        return paramiko.AUTH_SUCCESSFUL if key == self.client_key else paramiko.AUTH_FAILED

    def check_channel_request(self, kind, chanid):
        return paramiko.OPEN_SUCCEEDED


class _Handle(paramiko.SFTPHandle):
    def read(self, offset, length):
        if self.server.on_read:
            self.server.on_read(offset)
        return super().read(offset, length)


class _Files(paramiko.SFTPServerInterface):
    def __init__(self, server):
        self.server = server

    def list_folder(self, path):
        if path != "/out":
            return paramiko.SFTP_NO_SUCH_FILE
        return [self.lstat(name) for name in os.listdir(self.server.folder)]

    def lstat(self, path):
        name = os.path.basename(path)
        return paramiko.SFTPAttributes.from_stat((self.server.folder / name).lstat(), name)

    def open(self, path, flags, attr):
        handle, name = _Handle(flags), os.path.basename(path)
        handle.server, handle.readfile = self.server, (self.server.folder / name).open("rb")
        self.server.opened.append(name)
        return handle


@contextmanager
def sftp_server(folder):
    server, transports = Sftp(folder), []

    def serve():
        with suppress(OSError):
            while connection := listener.accept()[0]:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                server.connections.append(connection)
                if not server.is_silent:
                    transports.append(transport := paramiko.Transport(connection))
                    transport.add_server_key(server.key)
                    transport.set_subsystem_handler("sftp", paramiko.SFTPServer, _Files)
                    transport.start_server(threading.Event(), server)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        server.port = listener.getsockname()[1]
        threading.Thread(target=serve, daemon=True).start()
        try:
            yield server
        finally:
            with suppress(OSError):
                listener.shutdown(socket.SHUT_RDWR)
            for each in (*transports, *server.connections):
                each.close()
