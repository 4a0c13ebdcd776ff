"""What a verdict says of stress past yield, and of a pass that an envelope's search leaves in doubt."""

from dataclasses import replace

import pytest
from envelope_decks import make_case, tyre

from fem_deck.studies.analysis import PLATE_STRESS, analyse, result_warnings
from fem_deck.studies.checks import check_analysis


def test_the_warning_of_yield_quotes_the_reported_maximum_unless_weaker_steel_is_further_past_it():
    def warned(weak_steel):
        zones = [{"name": "weak", "x": [900, 1500], "yield_stress": weak_steel}]
        deck = {"length": 1500, "breadth": 600, "thickness": 6, "edges": "clamped", "zones": zones}
        (result,) = analyse(make_case(deck, {"wheels": [tyre([400, 0]), tyre([1200, 0], "2 t")]})).results
        settled = result.maxima[PLATE_STRESS]._replace(value=777.0, at=(410.0, 300.0, 0.0))
        return " ".join(result_warnings(replace(result, maxima=result.maxima | {PLATE_STRESS: settled})))

    assert "plate stress of 777 MPa at x = 410, y = 300 is past yield (235 MPa)" in warned(230)
    assert "is past yield (100 MPa)" in warned(100)


@pytest.mark.parametrize(("utilisation", "warned"), [(0.96, False), (0.99, True), (1.01, False)])
def test_a_pass_within_the_error_of_the_search_says_so(utilisation, warned):
    deck, loads = (
        {"length": 600, "breadth": 600, "thickness": 10, "edges": "clamped"},
        {"wheels": [tyre([300, 0], "1 t")]},
    )
    analysis = analyse(make_case(deck, loads))
    limit = analysis.results[0].maxima[PLATE_STRESS].value / utilisation
    analysis = replace(analysis, case=make_case(deck, loads, criteria={"plate_surface": limit}))
    said = (
        any("to spare" in text for text in check_analysis(analysis, each).remarks) for each in (True, False)
    )
    assert list(said) == [warned, False]
