import shutil
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest

from stripedbass.book.site.pdf import chromium


class Host(SimpleHTTPRequestHandler):
    def end_headers(self):
        # The browser refuses any request to another site, and logs an error.
        policy = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:"
        self.send_header("Content-Security-Policy", policy)
        self.send_header("Cache-Control", "max-age=3600")
        super().end_headers()

    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def browser(chromium_found):
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def address(chromium_found, built_site, tmp_path_factory):
    """The site, served under a sub-path as a static host would."""
    root = tmp_path_factory.mktemp("host")
    (root / "favicon.ico").touch()  # A browser asks the host for one.
    shutil.copytree(built_site, root / "some" / "path")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Host, directory=root)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/some/path/"
        server.shutdown()
