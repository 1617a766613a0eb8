import base64
import threading
from pathlib import Path

import pytest
import requests
from support import wait_until

from brw.web import serving
from brw.web.answers import Answers

TOKEN = "open-sesame"


class Site:
    """A real server on loopback, in this process."""

    def __init__(self, bundle, store):
        self.listener, self.answers = serving.listen("127.0.0.1", 0), Answers(bundle, store)
        self.server = serving.server_for(self.answers, TOKEN, ["lab.example"])
        self.port = self.listener.getsockname()[1]
        self.root, self.token = f"http://127.0.0.1:{self.port}", TOKEN
        self.thread = threading.Thread(target=self.server.run, args=[[self.listener]])
        self.thread.start()
        wait_until(lambda: self.server.started)

    def ask(self, route="/api/find", status=200, headers=(), **body):
        with requests.Session() as session:
            session.trust_env = False
            headers = {"Authorization": f"Bearer {TOKEN}", **dict(headers)}
            method = "POST" if body else "GET"
            found = session.request(method, self.root + route, json=body or None, headers=headers)
        assert found.status_code == status, found.text
        return found

    def refused(self, route="/page/answer", **body):
        """The page gets a refusal with the status 200, so that a browser logs no error."""
        found = self.ask(route, **body)
        assert found.headers["Brw-Refusal"] == "400"
        return found.json()

    @staticmethod
    def file(path, role, **more):
        content = base64.b64encode(Path(path).read_bytes()).decode()
        return {"name": Path(path).name, "content": content, "role": role, **more}

    def stop(self):
        self.server.should_exit = True
        self.thread.join()


@pytest.fixture
def serve():
    sites = []

    def start(bundle, store=False):
        sites.append(Site(bundle, store))
        return sites[-1]

    yield start
    for site in sites:
        site.stop()


@pytest.fixture
def site(serve, clinic):
    return serve(clinic)
