import pytest

from excel_bridge import audit


@pytest.mark.parametrize(
    ("document", "reference", "figure", "recomputed", "verdict"),
    [
        ("VREG, Tarief", "table 6", "existing debt", 0.01585, "within-rounding"),
        ("ACM", "table 5", "median asset beta", 0.425, "within-rounding"),
        ("Brattle", "table 1", "daily asset beta, TC Pipelines", 0.673, "within-rounding"),
        ("Brattle", "table 2", "t statistic", 0.47, "within-rounding"),
        ("BRUGEL, Motivatie", "table 11", "Portugal", 0.0715, "inconsistent"),
    ],
)
def test_known_verdicts(document, reference, figure, recomputed, verdict):
    found = [c for c in audit() if document in c.document and c.reference == reference and figure in c.figure]
    assert (pytest.approx(recomputed, rel=0.003), verdict) in [(float(c.recomputed), c.verdict) for c in found]


def test_the_audit_covers_every_document(wacc):
    checks = wacc("audit", "--json").json["checks"]
    assert len(checks) >= 150 and len({check["document"] for check in checks}) == 6  # Brattle's report is an appendix


@pytest.mark.parametrize(
    ("printed", "verdict"), [("7.37%", "exact"), ("7.39%", "within-rounding"), ("7.50%", "inconsistent")]
)
def test_a_table_of_ones_own(tmp_path, printed, verdict):
    (tmp_path / "own.toml").write_text(
        'format = 1\ndocument = "Draft"\n[[checks]]\nreference = "table 1"\nfigure = "cost of equity"\n'
        f'formula = "r + b * m"\ninputs = {{ r = "2.95%", b = "0.85", m = "5.20%" }}\nprinted = "{printed}"'
    )
    assert [check.verdict for check in audit(tmp_path / "own.toml")] == [verdict]


@pytest.mark.parametrize("formula", ["__import__('os')", "a.real", "a / (a - a)", "b", "a +"])
def test_a_bad_formula_is_reported_with_its_key(tmp_path, formula):
    (tmp_path / "own.toml").write_text(
        f'format = 1\ndocument = "D"\n[[checks]]\nreference = "1"\nfigure = "f"\nformula = "{formula}"\n'
        'inputs = { a = "1.0" }\nprinted = "1"'
    )
    with pytest.raises(ValueError, match=r"own\.toml.*checks"):
        audit(tmp_path / "own.toml")
