"""A configuration file that a test changes under a running daemon."""

import json


class Configuration:
    def __init__(self, file):
        self.file = file

    def write(self, settings=None, peers=None, **entity):
        """`peers` maps addresses to their members.  Returns the flags that name the file."""
        entity = {name.replace("_", "-"): value for name, value in entity.items()}
        if peers:
            entity["peers"] = {"peer": [{"addr": addr, **rest} for addr, rest in peers.items()]}
        document = {"pced:settings": settings or {}, "ietf-pcep:pcep": {"entity": entity}}
        self.file.write_text(json.dumps(document, indent=1, default=str))
        return "--config", self.file

    def reload(self, pced, *contents, **more):
        self.write(*contents, **more)
        pced.hang_up("settings reloaded")
