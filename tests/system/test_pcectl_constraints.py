"""pcectl path: bounds, hops, objectives, several paths, and the remedies for a refusal."""

import json
import subprocess

import pytest

from support.network import Network


@pytest.fixture
def network(network):
    """B is the cheapest way and the worst in all else; links carry 900, 500 and 100 bytes/s."""
    def measured(variation, loss, used):
        return {"delay-variation": variation, "packet-loss": loss, "utilized-bandwidth": used}

    network.change("AB", "BD", delay=4000, srlgs=[7], measured=measured(90, "2.0", "0x1.c2p9"))
    network.change("AC", "CD", delay=2000, srlgs=[8], measured=measured(50, "1.0", "0x1.f4p8"),
                   capacity=2000, protection="shared")
    network.change("AE", "ED", delay=400, measured=measured(10, "0.1", "0x1.9p6"),
                   capacity=4000, protection="1-plus-1")
    return network


@pytest.fixture
def run(programs, network, tmp_path):
    def pcectl(line, on=network):
        return subprocess.run([programs / "pcectl", "--json", "path", *line.split(), "--topology",
                               on.write(tmp_path / "network.json")],
                              capture_output=True, text=True, timeout=60)
    return pcectl


@pytest.fixture
def ask(run, network):
    def answer(line, on=network, status=0):
        done = run(line, on)
        assert (done.returncode, done.stderr) == (status, ""), done.stdout
        return json.loads(done.stdout)
    return answer


def routes(answer):
    return ["".join(path["nodes"]) for path in answer.get("paths", [answer])]


def trap():
    """The cheapest path from A to D, through B and C, leaves no second one."""
    return Network(AB=1, BC=1, CD=1, AC=5, BD=6)


@pytest.mark.parametrize("options, expected", [
    ("--max-delay 4ms", "ACD"),
    ("--max-delay 3999us", "AED"),
    ("--max-delay-variation 100us", "ACD"),
    ("--max-loss 1.99%", "ACD"),  # 1% twice is 1.99%, and not 2%
    ("--max-loss 1.98%", "AED"),
    ("--max-utilisation 25%", "ACD"),
    ("--max-utilisation 24%", "AED"),
    ("--max-link delay=2ms", "ACD"),
    ("--link-protection shared", "ACD"),
    ("--link-protection 1-for-1", "AED"),
    ("--local-protection required", "ACD"),
    ("--exclude-srlg 7", "ACD"),
    ("--include-srlg 8", "ACD"),
    ("--srlg-cost 7=9", "ABD"),
    ("--srlg-cost 7=11", "ACD"),
    ("--metric loss", "AED"),
    ("--metric delay-variation", "AED"),
    ("--weight te=255 --weight delay=1", "ABD"),
    ("--weight te=180 --weight delay=1", "ACD"),
    ("--weight te=1 --weight delay=1", "AED"),
    ("--objective residual", "AED"),
    ("--objective utilisation", "AED"),
    ("--metric hops --tie-break delay", "AED"),
    ("--metric hops --tie-break te", "ABD"),
    ("--metric hops --present AC --present CD", "ACD"),
    ("--via E", "AED"),
    ("--via-strict C", "ACD"),
    ("--prefer E", "AED"),
    ("--avoid B", "ACD"),
    ("--prefer C --wish-weight 2 --prefer E", "AED"),
    ("--exclude-if-possible B --exclude-if-possible E --exclude-if-possible C", "ACD"),
    ("--paths 2", "ABD ACD"),
    ("--paths 9", "ABD ACD AED"),
    ("--paths 9 --max-delay 4ms", "ACD AED"),
    ("--disjoint node", "ABD ACD"),
    ("--disjoint link --paths 3", "ABD ACD AED"),
    ("--disjoint link --and A D --max-delay 1ms", "ABD AED"),
])
def test_each_option_steers_the_answer(ask, options, expected):
    assert routes(ask("A D " + options)) == expected.split()


def test_include_hops_are_optimised_together(ask):
    """The cheapest way to C passes B, which the rest of the path cannot do without."""
    network = Network(AB=1, BC=1, BD=1, AE=5, EC=5)
    assert routes(ask("A D --via C", network)) == ["AECBD"]


def test_an_exclusion_on_one_leg_leaves_the_others_free(ask):
    network = Network(AB=1, BC=1, AC=5, CD=9, BD=1)
    assert routes(ask("A D --via C", network)) == ["ACBD"]
    assert routes(ask("A D --exclude-on-leg B --via C", network)) == ["ACBD"]
    assert routes(ask("A D --via C --exclude-on-leg B --via D", network)) == ["ABCD"]


def test_a_bidirectional_path_has_room_both_ways(ask, network):
    network["DB"].capacity = 10
    assert routes(ask("A D --bandwidth 4k")) == ["ABD"]
    answer = ask("A D --bandwidth 4k --bidirectional")
    assert (routes(answer), sorted(answer["reverse-links"])) == (["ACD"], ["CA", "DC"])


def test_a_pair_is_found_in_a_trap(ask):
    answer = ask("A D --disjoint link", trap())
    assert (routes(answer), answer["diverse"]) == (["ACD", "ABD"], ["link"])


def test_shortest_first_keeps_its_path_even_in_a_trap(ask):
    refusal = ask("A D --disjoint link --shortest-first", trap(), status=1)
    assert "shortest first" in refusal["message"]
    relaxed = ask("A D --disjoint link --shortest-first --relaxed", trap())
    assert (routes(relaxed), relaxed["diverse"]) == (["ABCD", "ACD"], [])


def test_srlg_diversity_alone_lets_paths_share_a_link_that_is_in_no_group(ask, network):
    network.change("AC", srlgs=[7])
    assert routes(ask("A D --disjoint srlg")) == ["ABD", "AED"]
    assert routes(ask("A D --disjoint srlg --paths 3")) == ["ABD", "AED", "AED"]
    ask("A D --disjoint link,srlg --paths 3", status=1)


def test_a_split_takes_as_few_paths_as_carry_the_bandwidth(ask):
    answer = ask("A D --bandwidth 40k --split 3")
    assert [(route, path["bandwidth"]) for route, path in zip(routes(answer), answer["paths"])] \
        == [("ABD", 8000), ("AED", 32000)]
    assert routes(ask("A D --bandwidth 40k --split 3 --min-bandwidth 10k")) == ["ACD", "AED"]


def test_a_refusal_names_only_the_constraints_that_conflict(ask):
    refusal = ask("A D --max-delay 1ms --max-te 50 --max-hops 5 --bandwidth 8", status=1)
    assert sorted(refusal["conflict"]) == ["max-delay", "max-te"]
    assert {remedy["change"]: remedy["value"] for remedy in refusal["remedies"]} == {
        "max-delay": 4000, "max-te": 60}


@pytest.mark.parametrize("options", [
    {"max-delay": "1us"},
    {"bandwidth": "1G"},
    {"max-loss": "0.01%"},
    {"max-utilisation": "1%"},
    {"max-hops": "1"},
    {"bandwidth": "20k", "max-te": "45"},
    {"exclude-node": "E", "max-delay-variation": "30us"},
    {"via": "B", "link-protection": "shared"},
])
def test_each_remedy_gives_a_path(ask, options):
    def line(options):
        return "A D " + " ".join(f"--{name} {value}" for name, value in options.items())

    kinds = {"exclude-node": "exclusions", "via": "inclusions"}
    remedies = ask(line(options), status=1)["remedies"]
    assert remedies
    for remedy in remedies:
        changed = {name: value for name, value in options.items()
                   if kinds.get(name, name) not in remedy["drop"]}
        if name := remedy.get("change"):
            unit = "us" if "delay" in name else "%" if "%" in options[name] else ""
            changed[name] = f"{remedy['value']}{unit}"
        assert changed != options
        assert routes(ask(line(changed)))


@pytest.mark.parametrize("options, blamed", [
    ("--weight te=0", "--weight"),
    ("--objective speed", "--objective"),
    ("--disjoint duct", "--disjoint"),
    ("--paths 0", "--paths"),
    ("--relaxed", "--relaxed"),
    ("--min-bandwidth 1k", "--min-bandwidth"),
    ("--bidirectional --sr", "--bidirectional"),
    ("--exclude-any gold", "gold"),
])
def test_an_option_that_cannot_be_honoured_is_refused_by_name(run, options, blamed):
    done = run("A D " + options)
    assert (done.returncode, done.stdout) == (2, "")
    assert blamed in done.stderr
