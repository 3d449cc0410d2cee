"""Reports and updates whose order or attributes decide whether an LSP stays right."""

import pytest

from support import wire
from support.router import Lsp
from support.wire import Class, Type, bandwidth


def test_news_of_the_old_instance_does_not_move_the_new_one(pced, network):
    old = Lsp(1, network.hops("ABD"))
    router = pced.router(old)
    pced.change("BD", up=False)
    router.obey(Lsp(1, [], instance=2))
    router.report(old, actual=[wire.route(network.hops("AB"), Class.RRO)])
    assert router.news() == [] and pced.lsps() == {"right": 1}


@pytest.mark.parametrize("old, new", [(1, 2), (0xFFFF, 1)])
def test_a_synchronisation_may_report_the_new_instance_first(start, network, old, new):
    pced = start(on=network.change("BD", up=False))
    router = pced.router(Lsp(1, network.hops("ACD"), instance=new),
                         Lsp(1, network.hops("ABD"), instance=old))
    assert router.news() == [] and pced.lsps() == {"right": 1}


def test_a_delegation_is_returned_with_its_constraints(pced, network):
    router = pced.router(Lsp(1, network.hops("ABD"), [wire.lspa(), bandwidth(300)]))
    pced.pcectl("lsp", "return", "tunnel-1")
    update = router.expect(Type.PCUPD)
    assert update.one(Class.BANDWIDTH).body == bandwidth(300).body and update.all(Class.LSPA)


def test_constraints_that_all_precede_the_rro_are_kept(start, network):
    pced = start(on=network.change("AC", capacity=100))
    router, lsp = pced.router(), Lsp(1, network.hops("ABD"))
    router.report(lsp, actual=[wire.lspa(), bandwidth(600), wire.route(lsp.path, Class.RRO)])
    assert router.news() == []
    pced.change("BD", up=False)
    update = router.expect(Type.PCUPD)
    assert update.path == network.hops("AED") and pced.free("AE") == 400
