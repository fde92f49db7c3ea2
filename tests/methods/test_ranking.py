from itertools import combinations
from random import Random

import pytest
from pytest import approx

import scxl
from tests.support.books import TINY, network, solved

HEAD = "Criterion | Judge | First | Second | Preference ;; "


def ranked(rows):
    return scxl.rank_suppliers(network({"Judgements": rows}, complete=False))


@pytest.mark.parametrize("seed", range(25))
def test_consistent_judgements_give_back_their_weights(seed):
    """Several judges, missing pairs, and chains and stars among them."""
    r = Random(seed)
    weights = [r.uniform(1, 9) for _ in range(r.randint(2, 7))]
    tree = [(r.randrange(i), i) for i in range(1, len(weights))]
    extra = [pair for pair in combinations(range(len(weights)), 2) if r.random() < 0.3 * (seed % 3)]
    rows = [HEAD.strip(" ;").split(" | ")]
    for judge, pairs in (("A", tree), ("B", extra)):
        rows += [
            ["Price", judge, f"S{i}", f"S{j}", weights[i] / weights[j]] for i, j in (r.sample(p, 2) for p in pairs)
        ]
    found = ranked(rows).to_json()
    assert found["scores"] == {f"S{i}": approx([w / sum(weights)] * 3) for i, w in enumerate(weights)}
    assert found["consistency"] == {"Price": approx(0, abs=1e-9)}


def test_two_items_share_the_spread_equally():
    """The least-norm logs give A the corners (1, 2) and B (1/2, 1), before they are normalised."""
    scores = ranked(HEAD + "Price | | A | B | (1, 2, 4)").to_json()["scores"]
    assert scores["A"] == approx([1 / (2 + 1), 2 / 3, 2 / (1 + 1 / 2)])


def test_a_mirror_pair_counts_once_and_warns_only_if_it_disagrees():
    assert not ranked(HEAD + "P | | A | B | better ;; P | | B | A | (2/5, 1/2, 2/3)").problems
    assert "not the reciprocal" in ranked(HEAD + "P | | A | B | 2 ;; P | | B | A | 2").problems[0].message


def test_circular_judgements_get_a_warning():
    study = ranked(HEAD + "P | | A | B | 3 ;; P | | B | C | 3 ;; P | | C | A | 3")
    assert study.to_json()["consistency"]["P"] == approx((3 + 1 / 3 - 2) / 2 / 0.58)
    assert "contradict" in study.problems[0].message


def test_comparisons_must_be_connected():
    with pytest.raises(scxl.InputError, match="nothing compares C and D with A"):
        ranked(HEAD + "P | | A | B | 2 ;; P | | C | D | 2")


def test_judgements_fill_only_blank_scores():
    tables = TINY | {"Suppliers": "Name | Score ;; A | 2 ;; B", "Judgements": HEAD + "P | | a | b | 3"}
    assert solved(tables, objectives="supplier score").objectives["supplier score"]["value"] == approx(2.25)
