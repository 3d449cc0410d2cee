"""What a PCE knows of ietf-te-device, and what it leaves to the routers."""

import pytest

from support import te
from support.networks import amend, read, write
from support.router import Lsp
from support.waiting import wait_until

DEVICE = "ietf-te-device:"
INTERFACES = f"{te.TE}/{DEVICE}interfaces"


def test_an_interface_has_the_attributes_of_its_link(start, network, tmp_path):
    network.change("AB", groups=5, srlgs=(7, 9)).change("AC", groups=1 << 32)
    pced = start()
    amend(pced, "AB", te_default_metric=15)
    assert read(pced, INTERFACES + "/interface=test%2FAB")[DEVICE + "interface"] == [{
        "name": "test/AB", "te-metric": 15, "admin-group": "00:00:00:05",
        "values": [{"value": 7}, {"value": 9}]}]
    whole = read(pced, INTERFACES)
    by_name = {each["name"]: each for each in whole[DEVICE + "interfaces"]["interface"]}
    assert len(by_name) == len(network.links)
    assert by_name["test/CA"]["extended-admin-group"] == "00:00:00:01:00:00:00:00"
    assert te.Offer(pced, tmp_path).complaints({"ietf-te:te": whole}, "get") == ""
    assert DEVICE + "interfaces" not in pced.data("ietf-te:te")
    write(pced, "PUT", INTERFACES, whole, 405)


def test_an_lsp_shows_its_age_and_its_next_hop(pced, network):
    pced.router(Lsp(1, network.hops("ACD")))
    wait_until(lambda: pced.lsps() == {"right": 1}, "the trace")
    lsp, = pced.data("ietf-te:te/lsps/lsp")
    assert lsp[DEVICE + "downstream-info"] == {
        "nhop": network["AC"].hop, "neighbor": {"id": network["C"].address, "type": "ip"}}
    assert 0 <= lsp[DEVICE + "lsp-timers"]["uptime"] < 600


@pytest.mark.parametrize("name, holder", [
    ("lsp-install-interval", lambda leaf: {"globals": leaf}),
    ("lsp-cleanup-interval", lambda leaf: {"tunnels": {"tunnel": [{"name": "t", **leaf}]}})])
def test_a_timer_of_the_router_is_refused_by_name(pced, name, holder):
    reply = write(pced, "PATCH", te.TE, {"ietf-te:te": holder({DEVICE + name: 5})}, 400)
    assert f'"{name}" is not supported. The head end' in te.refusal(reply)
