import autograder as ag
from autograder.feedback import as_html, as_text, prose_html

QUESTION = ag.KaplanMeierQuestion("1, 2+, 3, 4+")
ANSWER = [["time", "n", "d", "S"], [1, 4, 1, 0.7], [3, "<b>2</b>\x1b[2J", None, 0.35]]


def test_each_cell_has_a_sign_as_well_as_a_colour():
    mark = QUESTION.mark(ANSWER)
    for shown in (as_text(mark), as_html(mark)):
        assert all(sign in shown for sign in "✓✗→○")
        assert "follows from your earlier value" in shown


def test_a_students_text_stays_text():
    mark = QUESTION.mark(ANSWER)
    assert "&lt;b&gt;2" in as_html(mark)
    assert "<b>" not in as_html(mark, "<b>")
    assert "\x1b" not in as_text(mark)


def test_prose_has_maths_and_nothing_that_runs_or_fetches():
    html = prose_html(
        r"$\frac{d}{n}$ <script>x</script> ![a](http://example.invalid/a.png) [b](javascript:x) "
        r"$\text{<img src=x onerror=x>}$ $\href{javascript:x}{c}$ $\frac{$ costs $5 or $6"
    )
    assert "<mfrac>" in html
    assert "$5 or $6" in html
    assert not any(live in html for live in ("<script", "<img", "<a ", "href="))
