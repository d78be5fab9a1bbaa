"""What a column's header means."""

import functools
import re
import unicodedata

# Symbols and the names that software prints, with spaces, dots and underscores taken out.
_SYMBOLS = {
    "time": "t time times timeline eventat futime u zeit",
    "interval": "int period",
    "start": "start tstart from begin left0 von",
    "end": "end tend tstop stop to bis",
    "events": "d e o event nevent nevents obs observed fail ndeath ndeaths",
    "censored": "c w m cens ncens ncensor nlost lost",
    "at_risk": "n r y l nsubs risk natrisk nstart nbegin nenter",
    "nrisk": "nrisk",
    "effective_at_risk": "n' r' l' n* r* nprime neff effn neffective nadj navg n-c/2 r-c/2 ess",
    "q": "q d/n d/n' d/r",
    "p": "p 1-q 1-d/n 1-d/n' 1-d/r (n-d)/n (n'-d)/n' (1-d/n)",
    "survival": "s sl surv shat st p(t>t)",
    "kaplan_meier": "km skm kmestimate",
    "fleming_harrington": "fh sfh sna exp(-h)",
    "pdf": "f ft pdf fmid",
    "hazard": "h ht haz hmid lambda λ",
    "cumulative_hazard": "cumhaz chf na hna naestimate",
    "se": "sd stderr sehat ses sesurv greenwood",
    "variance": "v var",
    "lower": "lo lb lcl ll low lci",
    "upper": "hi ub ucl ul up high uci",
    "statistic": "chisq chi2 χ2 x2",
}
_BY_SYMBOL = {symbol: name for name, symbols in _SYMBOLS.items() for symbol in symbols.split()}

# Tried in order, so that "Survival Standard Error" is an error before it is survival.
_ERROR = r"\bs ?e\b|\bstd|standard|\berr|\bsd\b|fehler|(sqrt|root) (of )?var"
_WORDS = [
    (
        "",
        r"median|residual|greenwood (sum|term)|\bterm\b|\bsum\b|differen|\bgap\b|removed|entrance",
    ),
    ("", rf"(?=.*({_ERROR}))(?=.*(pdf|densit|conditional|\b[qpf]\b))"),
    ("hazard_se", rf"(?=.*({_ERROR}))(?=.*(haz|\bh\b|chaz))"),
    ("se", _ERROR),
    ("variance", r"\bvar(ian(ce|z))?\b"),
    ("lower", r"\blower|\blcl\b|\blow\b|untere"),
    ("upper", r"\bupper|\bucl\b|\bhigh\b|obere"),
    ("limits", r"\bci\b|confidence|\bconf\b"),
    ("p_value", r"\bp ?val"),
    ("statistic", r"\bchi|statistic"),
    ("expected", r"expect|erwart"),
    ("fleming_harrington", r"fleming|harrington|\bf ?h\b"),
    ("kaplan_meier", r"kaplan|\bk ?m\b|product limit"),
    ("cumulative_hazard", r"cum\w* ?haz|nelson|aalen|integrated haz"),
    ("hazard", r"hazard|ausfallrate"),
    ("pdf", r"\bpdf\b|densit|dichte"),
    (
        "q",
        r"(cond|proportion)\w* .*(fail|death|dying|event)|prob\w* (of )?(fail|death|dying|event)",
    ),
    ("survival", r"\bcum\w* (prop\w* |prob\w* )?(of )?surviv(?!.*\bend\b)"),
    ("survival_at_end", r"\bcum\w* .*surviv"),
    ("p", r"(cond|interval|proportion)\w* (prob\w* )?(of )?surviv(?!.*cum)"),
    ("effective_at_risk", r"effe[ck]ti|\beff\b|average|adjusted|corrected|exposed"),
    (
        "at_risk",
        r"risk|risiko|\benter|alive at|\b(number|no|n) (alive|at (the )?(start|begin))",
    ),
    ("survival_at_end", r"(surv|\bs\b).*\bend\b"),
    ("survival", r"surviv(?!\w* times?\b)|\bsurv\b|uberleb|\bs\b.*\b(start|beginning)|^estimate$"),
    ("", r"^failure$|^cum\w* (events|deaths)"),
    ("left", r"\bleft\b|remaining"),
    ("censored", r"censor|\bcens\b|withdr|\blost\b|zensi"),
    ("time", r"\b(event|death|failure|survival|observed|distinct) times?\b|^time of"),
    ("failed", r"\bfailed\b"),
    ("events", r"event|death|\bdied\b|\bdead\b|dying|failures|relapse|observed|ereignis|todes"),
    ("start", r"\b(start|begin\w*)\b"),
    ("end", r"\b(end|ende|stop)\b"),
    ("", r"width|length"),
    ("interval", r"interval|period|zeitraum"),
    ("time", r"\btimes?\b|\b(day|week|month|year)s?\b|midpoint|\b(zeit|jahre?|tage)\b"),
]
_PATTERNS = [(name, re.compile(pattern)) for name, pattern in _WORDS]
_MARKUP = re.compile(r"</?\w+>|\\(wide)?(hat|tilde|bar|text\w*|math\w+|operatorname|left|right)")
_ARGUMENT = re.compile(r"\( ?t[ _]*(m?[ijk]|m)?(-1)? ?\)")
_INDEX = re.compile(r"_\(?(m?[ijk]|t)\)?(?![a-z])")


@functools.lru_cache(maxsize=4096)
def meaning(header: str) -> str | None:
    """The column's name, "" for a column that is known but never marked, or None."""
    text = plain_header(header)
    symbol = _symbol(text)
    if symbol is not None:
        return "cumulative_hazard" if symbol == "hazard" and re.search("H|Λ", text) else symbol
    words = " ".join(re.findall(r"[a-z0-9']+", text.lower()))
    if words == "ci":
        return "limits" if text == "CI" else "censored"
    for name, pattern in _PATTERNS:
        if pattern.search(words):
            return name
    # A header of the student's own making often ends in the lecture's symbol: "Number (d)".
    last = text.split()[-1].strip("()") if " " in text else ""
    return _symbol(last) if len(last) < 4 else None


def plain_header(header: str) -> str:
    text = re.sub(r"\^\{?\\prime\}?|[′’´]", "'", header).replace("√", "sqrt ")
    text = unicodedata.normalize("NFKD", _MARKUP.sub("", text.replace("\\%", "%")))
    text = "".join(c for c in text if not unicodedata.combining(c) and c not in "${}\\`^")
    text = _ARGUMENT.sub("", text.replace("−", "-").replace("**", ""))
    return _INDEX.sub("", text).strip()


def _symbol(text: str) -> str | None:
    key = re.sub(r"[\s._%]|\(%\)|hat$", "", text.lower())
    if text == "CI":
        return None
    # With the underscore left out too: di, nj, n'i.
    unindexed = re.sub(r"(?<![a-z])([a-z]'?)[ijk](?![a-z])", r"\1", key)
    return _BY_SYMBOL.get(unindexed if key != "hi" else key) or _BY_SYMBOL.get(key)
