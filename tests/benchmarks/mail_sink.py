"""A mail server that only keeps what it gets. A full one would take a tenth of the cores that are being measured."""

import email
import socketserver
import threading

END_OF_DATA = b"\r\n.\r\n"


class _Session(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 Ready\r\n")
        while (command := self.rfile.readline()[:4].upper()) not in (b"QUIT", b""):
            if command == b"DATA":
                self.wfile.write(b"354 Go on\r\n")
                content = bytearray()
                while not content.endswith(END_OF_DATA):
                    if not (more := self.rfile.read1()):
                        return
                    content += more
                self.server.contents.append(content)
            self.wfile.write(b"250 OK\r\n")
        self.wfile.write(b"221 Bye\r\n")


class MailSink(socketserver.TCPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Session)
        self.contents, self.url = [], f"smtp://127.0.0.1:{self.server_address[1]}"

    def __enter__(self):
        threading.Thread(target=self.serve_forever).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    @property
    def received(self):
        return list(map(email.message_from_bytes, self.contents))
