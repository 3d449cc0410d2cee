"""Receivers of server-sent events, and a copy of a datastore that YANG-Push keeps current."""

import http.client
import json
import subprocess
from urllib.parse import quote, unquote

from support.waiting import PATIENCE

SN, YP = "ietf-subscribed-notifications:", "ietf-yang-push:"
URI = "ietf-restconf-subscribed-notifications:uri"
KEYS = {"/pced:lsps/lsp": ("peer", "name"), "/pced:links/link": ("network", "id"),
        "/ietf-pcep:pcep/entity/peers/peer": ("addr",), "/ietf-te:te/tunnels/tunnel": ("name",),
        "/ietf-te:te/lsps/lsp": ("tunnel-name", "lsp-id", "node")}


class Receiver:
    """It has missed nothing from the moment that it exists."""

    def __init__(self, pced, url, token=None, connection=None):
        self.connection = connection or http.client.HTTPConnection(*pced.http, timeout=PATIENCE)
        self.connection.request("GET", "/restconf" + url.split("/restconf")[-1], headers={
            "Authorization": f"Bearer {token or pced.token}", "Accept": "text/event-stream"})
        self.response = self.connection.getresponse()
        assert self.response.status == 200, self.response.read()
        assert self.response.headers["Content-Type"] == "text/event-stream"
        self.texts = []

    def text(self):
        """The data of the next event; None at the end of the stream."""
        while line := self.response.readline().decode():
            if line.startswith("data: "):
                assert self.response.readline() == b"\n"
                self.texts.append(line.removeprefix("data: "))
                return self.texts[-1]
            assert line in (":\n", "\n")
        return None

    def __iter__(self):
        """The name and the content of each notification."""
        while text := self.text():
            members = json.loads(text)["ietf-restconf:notification"]
            self.time = members.pop("eventTime")
            notification, = members.items()
            yield notification

    def next(self):
        return next(iter(self))

    def until(self, kind, **leaves):
        """The first such notification from now on."""
        wanted = {name.replace("_", "-"): value for name, value in leaves.items()}
        return next(content for name, content in self
                    if name.endswith(kind) and content.items() >= wanted.items())

    def edits(self):
        name, content = self.next()
        assert name == YP + "push-change-update"
        return content["datastore-changes"]["yang-patch"]["edit"]

    def close(self):
        self.response.close()
        self.connection.close()


def stream(pced, name, xpath=None, encoding="json", **options):
    query = f"?filter={quote(xpath, safe='')}" if xpath else ""
    return Receiver(pced, f"/streams/{name}/{encoding}{query}", **options)


def invoke(pced, operation, members, token=None):
    module = YP if operation == "resync" else SN
    return pced.request("POST", f"/operations/{module}{operation}-subscription",
                        {module + "input": members}, Authorization=f"Bearer {token or pced.token}")


def establish(pced, members, token=None):
    response = invoke(pced, "establish", members, token)
    assert response.status == 200, response.content
    return json.loads(response.content)[SN + "output"]


def subscribe(pced, members, token=None):
    output = establish(pced, members, token)
    receiver = Receiver(pced, output[URI], token)
    receiver.id, receiver.uri = output["id"], output[URI]
    return receiver


def selection(content=None, datastore="operational"):
    """`content` is XPath, or a subtree."""
    kind = "xpath" if isinstance(content, str) else "subtree"
    return {YP + "datastore": "ietf-datastores:" + datastore,
            **({} if content is None else {f"{YP}datastore-{kind}-filter": content})}


def periodic(content=None, period=100_000, datastore="operational", **more):
    return selection(content, datastore) | {YP + "periodic": {"period": period, **dashed(more)}}


def on_change(content=None, datastore="operational", **more):
    return selection(content, datastore) | {YP + "on-change": dashed(more)}


def dashed(members):
    return {name.replace("_", "-"): value for name, value in members.items()}


def error_of(response):
    """The status and the application's tag, without its module; and the message."""
    error, = json.loads(response.content)["ietf-restconf:errors"]["error"]
    tag = error.get("error-app-tag", "").rpartition(":")[2]
    return (response.status, tag or error["error-tag"]), error["error-message"]


def subscriptions(pced):
    return pced.data(SN + "subscriptions").get("subscription", [])


def entries(document):
    """Those of the lists in KEYS, by the list's path and their keys."""
    found = {}
    for path, keys in KEYS.items():
        data = document
        for step in path.split("/")[1:]:
            data = data.get(step, {})
        found |= {(path, *(str(entry[key]) for key in keys)): entry for entry in data}
    return found


class Mirror:
    def __init__(self, receiver):
        self.receiver = receiver
        self.step()

    def step(self):
        name, content = self.receiver.next()
        assert "incomplete-update" not in content
        if name == YP + "push-update":
            self.entries, self.patches = entries(content["datastore-contents"]), 0
            return
        patch = content["datastore-changes"]["yang-patch"]
        assert patch["patch-id"] == str(self.patches)
        self.patches += 1
        for edit in patch["edit"]:
            self.apply(edit)

    def apply(self, edit):
        path, _, keys = edit["target"].partition("=")
        place = (path, *map(unquote, keys.split(",")))
        assert (place in self.entries) == (edit["operation"] != "create"), edit
        if edit["operation"] == "delete":
            del self.entries[place]
        else:
            (entry,), = edit["value"].values()
            assert entry != self.entries.get(place), "nothing has changed"
            self.entries[place] = entry


def expect_valid(source, folder, texts):
    """yanglint's judgement of events in either encoding."""
    files = {"notif": [], "nc-notif": []}
    for number, text in enumerate(texts):
        is_xml = text.startswith("<")
        file = folder / f"{number}.{'xml' if is_xml else 'json'}"
        if not is_xml:
            members = json.loads(text)["ietf-restconf:notification"]
            del members["eventTime"]
            text = json.dumps(members)
        file.write_text(text)
        files["nc-notif" if is_xml else "notif"].append(file)
    for kind in filter(files.get, files):
        result = subprocess.run(["yanglint", "-D", "-ii", "-t", kind,
                                 *source.glob("yang/modules/*.yang"), *files[kind]],
                                capture_output=True, text=True)
        assert (result.returncode, result.stderr) == (0, "")
