"""What the words in a ledger propose, in Dutch, French, English and German. They never decide alone."""

import re
from enum import Enum, auto
from functools import lru_cache

from excel_bridge.engine.text import folded
from excel_bridge.file_formats.months import MONTHS


class Role(Enum):
    """What a heading says of its column."""

    DEBIT = auto()
    CREDIT = auto()
    OPENING = auto()
    MOVEMENT = auto()
    PERIOD = auto()  # a movement, or a balance at the end of a period
    DIFFERENCE = auto()  # a movement, or this year less last year
    CUMULATIVE = auto()
    BALANCE = auto()
    CLOSING = auto()
    EARLIER = auto()
    LAST_YEAR = auto()
    ASIDE = auto()
    ACTUAL = auto()
    AMOUNT = auto()
    ACCOUNT = auto()
    NAME = auto()
    YEAR = auto()
    ACTIVITY = auto()
    DETAIL = auto()  # splits an account over several rows
    ENTITY = auto()  # tells one set of books from another
    CURRENCY = auto()
    COUNT = auto()


_YEAR = r"(?:year|yr|jaar|boekjaar|bj|annee|exercice|exerc|ex|jahr|geschaftsjahr|fy|ejercicio)"
_EARLIER = r"(?:vorige?|voorgaande?|preceden\w*|prec|previous|prev|prior|last|anterieure?s?|anterior)"
SIDE_WORDS = r"deb[ie]t\w*|[ck]redi+e?t\w*|soll|haben|\b(?:deb|cred|cre|dr|cr|db|dt|ct)\b|\b[dcsh]$"
_ROLES = {
    Role.DEBIT: r"deb[ie]t|soll|\b(?:deb|dr|db|dt|debe|dare)\b|(?:^|\s)[ds]$|^d (?!c$)",
    Role.CREDIT: r"[ck]redie?t|haben|\b(?:cred|cre|cr|ct|haber|avere)\b|(?:^|\s)[ch]$|^c (?!f$)",
    Role.OPENING: r"open|begin|initia|inicial|iniziale|\bouv|depart\b|debut|anfang|vortrag|eroffn|\bstart|\bhslvt\b"
    r"|apertura|(?:carry|carried|brought) ?(?:forward|fwd)|\bb ?f(?:wd)?\b|\brep\b"
    r"|\breporte?s?\b(?! period| date| year)|\ba nouveau|^r?a ?n\b|overdracht|overgedragen|aanvang|\beb wert",
    Role.MOVEMENT: r"mutati|\bmut\b|beweg|mouv|\bmvts?\b|movement|movimi?ent|net change|turnover|umsatz|umsatze"
    r"|verkehr|activity|transacti|entries|ecritures|boekingen|buchungen|postings|verrichting|adjust|correcti|\bflux",
    Role.PERIOD: r"\bperiod|poper|maand|month|\bmois|monat|kwartaal|quarter|trimestre|quartal|\bptd\b|\bmtd\b",
    Role.DIFFERENCE: r"verschil|differen|\bdiff\b|ecart|delta|varia|evoluti|change\b|wijziging|abweich|anderung",
    Role.CUMULATIVE: r"cumul|kumul|\b[ck]um\b|\bytd\b|year to date|\bincl",
    Role.BALANCE: r"sald|solde|balan|stand\b|\bbal\b",
    Role.CLOSING: r"\beind(?!tot)|\bend(?:ing|saldo|bestand|stand)?\b|closing|final|\bfin\b|\bclo(?:ture)?\b"
    r"|schluss|\bslot|afsluit|nieuw saldo|nouveau solde|new balance|at date",
    Role.EARLIER: rf"\b{_EARLIER}\b|compar|vergelijk|vergleich|\bvorperiode",
    Role.LAST_YEAR: rf"\b{_EARLIER} (?:\w+ )?{_YEAR}\b|\b{_YEAR} {_EARLIER}\b|vorjahr|\b(?:n|j|y|t|{_YEAR}) 1$"
    r"|\bn 1\b|\b(?:py|ly|vj)\b",
    Role.ASIDE: r"budget|begroting|forecast|prognose|prevision|raming|\bplan\b|percent|procent|pourcent|\bpct\b"
    r"|\b(?:bud|bdg|bgt|fc|fcst|rfc)\b|estim|outlook|projete|projected|geraamd|begroot",
    Role.ACTUAL: r"\b(?:act|actuals?|ist|reel(?:le)?s?|realise|werkelijk|realisatie"
    r"|realiteit|gerealiseerd|definitie?f|audited)\b|[0-9] [ar]$",
    Role.AMOUNT: r"amount|bedrag|montant|betrag|value|waarde|valeur|\bwert|\beur\b|\btotaa?l",
    Role.ACCOUNT: r"account|\bacct?\b|\ba c\b|rekening|\brek\b|grootboek|compte|\bcpte|konto|\bg ?l\b|cuenta|\bconto"
    r"|\bpcmn\b|row labels|rijlabels|etiquettes de lignes|zeilenbeschrift",
    Role.NAME: r"\b(?:name|naam|nom|libelle|intitule|text|tekst|bezeichnung|benaming)\b|descript|omschrijving|naam\b",
    Role.YEAR: rf"\b{_YEAR}\b",
    Role.ACTIVITY: r"\bactivit(?:y|eit|e)\b",
    Role.DETAIL: r"cost ?cent|profit ?cent|\bcctr|kosten ?(?:plaats|stelle|drager)|\bcentres?\b|analyti|afdeling"
    r"|depart[e]?ment|\bdept|dimensi|project|projet|business area|\bbusa\b|\b(?:kpl?|cc|kst)\b|\bsection|\bsite\b",
    Role.ENTITY: r"\bco ?cd\b|company|vennootschap|societe|buchungskreis|\bbukrs?\b|bedrijf\b|bedrijfsnummer|dossier"
    r"|administratie\b|entit(?:y|eit|e)\b|^ledger$|scenario|\bversi(?:on|e)\b",
    Role.CURRENCY: r"\b(?:crcy|curr|currency|munt|munteenheid|valuta|devise|monnaie|wahrung)\b",
    Role.COUNT: r"\b(?:aantal|count|nombre|level|niveau|quantity|qty|indentation|line|regel|ligne)\b",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _ROLES.items()}
_FILLERS = {"per", "au", "op", "at", "as", "of", "in", "en", "de", "du", "van", "tot", "to", "zum", "euro", "keur", "n",
            "sum", "som", "somme", "current", "huidig", "courant"}  # fmt: skip
SIDES = frozenset({Role.DEBIT, Role.CREDIT})
OF_AMOUNTS = SIDES | {Role.OPENING, Role.MOVEMENT, Role.CUMULATIVE, Role.BALANCE, Role.CLOSING, Role.AMOUNT}

# These are matched on a row's own text, where folding each would be slow.
TOTAL = re.compile(
    r"(?i)^\s*\*|\b(?:sub|sous|s/|tussen|eind|end|grand|zwischen|groeps|klasse|konten)?"
    r"(?:totaa?l|tota(?:ux|len|ls|les?)|totalling|som|somme|summe|sum|gesamt\w*)\b|\btot\."
    r"|\b(?:klasse|classe?|groep|groupe?|gruppe|rubriek|rubrique) ?[0-9]"
)
# Each match holds one of these, which are many times as quick to look for.
TOTAL_HINTS = ("*", "tota", "tot.", "som", "sum", "gesamt", "class", "klasse", "groep", "group", "gruppe", "rubri")
CARRIED = re.compile(
    r"(?i)over te (?:dragen|brengen)|overdracht|overgedragen|overgebracht|transport|\breport|carried|brought|carry"
    r"|\b[bc]/f|[üu]e?bertrag"
)
FOREIGN_CURRENCY = re.compile(r"\b(?:USD|GBP|CHF|JPY|SEK|NOK|DKK|PLN|CZK|HUF|CAD|BEF)\b")
OPENING_TITLE = re.compile(
    r"(?i)(?!.*\b(?:incl|met\b|with\b|avec|mit\b)).*(?:openings?.?balan|beginbalans|beginsaldi|er[öo]e?ffnungsbilanz"
    r"|(?:bilan|balance) d.ouverture|opening trial)"
)
PAGE = re.compile(r"(?i)\b(?:page|pagina|pag|blad|blz|seite|folio)\b")
RESULT = re.compile(
    r"(?i)r[eé]sult|winst|verlie[sz]|b[eé]n[eé]fice|\bpertes?\b|profit|\bloss|earnings|gewinn|verlust"
    r"|ergebnis|net income"
)
UNDISTRIBUTED = re.compile(
    r"(?i)niet.(?:verdeel|uitgekeerd|bestemd|toegewezen)|onverdeeld|te bestemmen|non.(?:distribu|affect|r[eé]parti)"
    r"|[àa] affecter|un(?:distributed|allocated|appropriated)|current year|retained"
    r"|nicht.(?:verteil|ausgesch)|unverteil"
)


@lru_cache(maxsize=4096)
def roles_in(heading: str) -> frozenset[Role]:
    text = folded(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", heading))
    roles = {role for role, pattern in _PATTERNS.items() if pattern.search(text)}
    if roles >= SIDES or re.search(r"\b(?:d c|s h)$", text):  # as in 'Balance (D - C)'
        roles -= SIDES
    if "%" in heading:
        roles.add(Role.ASIDE)
    if Role.OPENING in roles and (Role.CUMULATIVE in roles or "->" in heading):  # as in 'from the opening to June'
        roles -= {Role.OPENING, Role.CLOSING}
    if roles & {Role.OPENING, Role.MOVEMENT}:  # as in 'closing entries'
        roles.discard(Role.CLOSING)
    if Role.LAST_YEAR in roles:
        roles.add(Role.EARLIER)
    return frozenset(roles)


def unknown_words(heading: str) -> frozenset[str]:
    """The words that propose nothing, such as the F in '2024 F'."""
    words = re.findall("[a-z]+", folded(heading))
    return frozenset(
        word
        for word in words
        if word not in _FILLERS
        and word not in MONTHS
        and not roles_in(word) - SIDES
        and not re.fullmatch(f"(?:{SIDE_WORDS})(?<=..)", word)
    )
