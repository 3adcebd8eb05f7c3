"""What the names of columns say: that a row is a header, and what each column holds."""

# ruff: noqa: SIM905
import re
from typing import Literal

Role = Literal["time", "comment", "number", "counter", "id", "e-mail", "name"]

_BUYER = ("buyer", "source", "from", "src")
_ITEM = ("item", "target", "to", "dst")
_WEIGHTS = set(
    "weight value count rating score rank price amount quantity qty frequency freq strength "
    "want wanted edge link w".split()
)
_KINDS = {*_BUYER, *_ITEM} | set(
    "actor agent applicant author bidder candidate choice club col column consumer course customer "
    "dest destination doctor employee event fromnode good group head hospital host house id job "
    "label left machine man member men movie name node object offer organization paper parasite "
    "participant people person plant pollinator position preference product project reviewer right "
    "room row school seller site slot species student tail task tonode topic user vertex voter "
    "want what who wish woman women worker käufer artikel kunde produkt".split()
)
# These may as well be items, so they show only that a row is a header.
_HINTS = set("auction day faculty firm lot pupil shift skill subject teacher team tutor".split())
_DETAILS = _WEIGHTS | set(
    "id date time timestamp year hour duration cost type kind category statu state level tag genre "
    "colour color description title comment note".split()
)
_BIDDERS = set("bidder buyer customer user".split())
_LOTS = set("auction item listing lot product".split())
# Of two kinds of vertex, the goods are likelier to be the items, and the settings less so.
_GOODS = _LOTS | set("artikel course good job movie paper produkt project slot task topic".split())
_SETTINGS = set("author group host organization room seller site".split())
_VALUE = r"valu(?:e|ation)s?|weights?|wtp|willing\w*|bid(?:s|amount|price)?|worth|utility"
_VALUE += "|wert|valeur|valor"
_NO_VALUE = r"order|position|capacity|copies|seats|quantity|qty|stock|supply|id|year|time(?:stamp)?"
_PERSON = "student|user|participant|respondent|applicant|candidate|member|employee|person|pupil"
_OWN = rf"(?:(?:what is|what s|please|enter|your|full|first|last|given|family|{_PERSON}) ?)*"
# Patterns of a heading's words. Google's and Microsoft's forms translate their own columns.
_ROLES: dict[Role, str] = {
    "time": r"time ?stamp|(?:start|end|completion|submission|recorded|last modified) (?:time|date)"
    r"|(?:date )?submitted(?: at| on)?|created(?: at)?|zeitstempel|horodat\w+|marca temporal",
    "comment": r"(?:.* )?(?:comments?|remarks?|feedback|anything else)(?: .*)?|(?:\w+ )?notes?"
    r"|(?:why|reasons?|motivation)(?: .*)?|kommentare?|bemerkung(?:en)?|commentaires?"
    r"|phone|mobile",
    "number": r"quota|capacity|slots|seats|places|max(?:imum)? \w+|rank|priority|gpa|age|year"
    r"|total points|grade|limit|how many .*",
    "id": r"id|no|nr|index|row|(?:response|submission) id",
    "counter": r"unnamed [0-9 ]+|x",
    "e-mail": r"(?:\w+ ){0,4}e? ?mail(?: (?:add?ress?e?|id))?|courriel",
    "name": rf"{_OWN}(?:(?:sur|nick|vor|nach)?name|nom|prénom|nombre|naam)|{_PERSON}"
    rf"|{_OWN}(?:{_PERSON}|roll|matriculation|registration|phone) ?(?:id|number|no)",
}
_CHOICE = (
    r"(?:choices?|pref\w*|wish(?:es)?|picks?|rank|priority|prio|favou?rite|option"
    r"|wahl|wunsch|choix|voeux?|vœux?|keuze|opci[oó]n|scelta)"
)
_ORDINALS = "first|top|erste?r?|premier second|zweite?r?|deuxième third|dritte?r?|troisième".split()
_ORDINALS += "fourth fifth sixth seventh eighth ninth tenth".split()
_NTH = "|".join([r"[0-9]{1,4}(?:st|nd|rd|th|er|e|ème)?", *_ORDINALS])


def stem(cell: str) -> str:
    """The heading in the singular, and without an ending such as `_id`."""
    short = cell[:60].lower()
    word = re.sub(r"[\W_]*(?:ids?|name|label|no|number)$", "", short) or short
    return word.strip("# ").removesuffix("s")


def is_heading(cell: str) -> bool:
    """Whether the cell names a kind of vertex. `buyer1` does not: it names one buyer."""
    return stem(cell) in _KINDS or cell.lower() in _KINDS


def is_standard(buyer: str, item: str) -> bool:
    """Whether the pair is one that no file would use as labels."""
    return (stem(buyer), stem(item)) in zip(_BUYER, _ITEM, strict=True)


def is_weight(cell: str) -> bool:
    return stem(cell) in _WEIGHTS


def is_detail(cell: str) -> bool:
    """Whether the heading names an edge's data, such as its weight, date or status."""
    return stem(cell) in _DETAILS


def is_key(cell: str) -> bool:
    """Whether the heading announces ids, as `tutor_id` and `N° Groupe` do."""
    return bool(re.fullmatch(r"(?:\D+ )?id|n[or] \D+", _words(cell.replace("°", "o "))))


def names_id(cell: str) -> bool:
    """Whether the heading can only be that of ids, as `bid_id` and `auctionid` are."""
    glued = cell.lower().endswith("id") and stem(cell) in _KINDS | _LOTS | {"bid"}
    return glued or bool(re.fullmatch(r"(?:\D+ )?id", _words(cell)))


def names_time(cell: str) -> bool:
    return bool(re.search(r"(?:\bdate|\btime|stamp|ed at)$", _words(cell)))


def names_value(cell: str) -> bool:
    """Whether the heading announces what a buyer would pay, as `WTP (USD)` does."""
    found = re.search(rf"\b(?:{_VALUE})\b", _words(cell))
    return bool(found) and not names_id(cell) and not names_time(cell)


def names_no_value(cell: str) -> bool:
    """Whether numbers under the heading are ranks, counts, ids or times."""
    known = re.fullmatch(_NO_VALUE, _words(cell)) or names_id(cell) or names_time(cell)
    return bool(known) or names_wishes(cell)


def names_field(cell: str) -> bool:
    """Whether the heading suits a column of a list of bids, and hardly an item."""
    known = is_detail(cell) or stem(cell) in _BIDDERS | {"budget"}
    return len(cell) > 1 and (known or names_id(cell) or names_time(cell))


def bidder_and_lot(cells: list[str]) -> tuple[int | None, int | None]:
    """The buyers' and the items' columns in a list of bids, each if one heading names it."""
    stems = [stem(re.sub(r"(?i)\B[ _]?(?:username|code)$", "", cell[:60])) for cell in cells]
    bidder, lot = (
        stems.index(found.pop()) if len(found := words.intersection(stems)) == 1 else None
        for words in (_BIDDERS, _LOTS)
    )
    return bidder, lot


def is_likelier_item(cell: str, rival: str) -> bool:
    """As `course` is than `room`."""
    own, other = ((stem(name) in _GOODS) - (stem(name) in _SETTINGS) for name in (cell, rival))
    return own > other


def grid_question(cell: str) -> str | None:
    """The question in a heading such as `Rate each talk [Bees]`, which a form's grid has."""
    found = re.fullmatch(r"(?s)(.*?) ?\[(.+)\]|(.+?) - (.+)", cell[:500])
    if not found or choice_rank(row := found[2] or found[4]) or row.isdigit():
        return None
    return found[1] or found[3] or ""


def heads_labels(cell: str) -> bool:
    """Whether the cell, at the top of the buyers' or an edge list's items' column, is a heading."""
    return is_heading(cell) or is_key(cell) or stem(cell) in _HINTS


def names_consent(cell: str) -> bool:
    """Whether a column of yes and no under this heading says which rows count."""
    words = r"avail\w*|want\w*|willing|interest\w*|accept\w*|eligible|can|ok|free|answer|bid"
    return bool(re.fullmatch(rf"(?:is )?(?:{words})(?: \w+)?", _words(cell)))


def may_decide(cell: str) -> bool:
    """Whether yes and no under this heading may admit or bar a row, as `paid` hardly does."""
    starts = (
        "activ|allow|approv|attend|busy|cancel|confirm|conflict|exclu|includ|qualif|reject|valid"
    )
    return names_consent(cell) or bool(re.search(rf"\b(?:in|un)?(?:{starts})", _words(cell)))


def named_ends(cells: list[str]) -> tuple[int, int] | None:
    """The buyers' and the items' columns, if the row reads as an edge list's header."""
    stems = [stem(cell) for cell in cells[:50]]
    for buyer, item in zip(_BUYER, _ITEM, strict=True):
        if buyer in stems and item in stems:
            return stems.index(buyer), stems.index(item)
    known = [place for place, cell in enumerate(cells[:3]) if is_heading(cell)]
    if (len(known) == 3 and stems[0] == "id" != stems[2]) or (known == [1, 2] and not cells[0]):
        return 1, 2
    if len(known) == 3 and stems[0] == stems[1] != stems[2]:  # An id, its name, then the item.
        return 0, 2
    pairs = (["u", "v"], ["i", "j"], ["node1", "node2"], ["id1", "id2"], ["v1", "v2"])
    return (0, 1) if known[:2] == [0, 1] or (stems[:2] in pairs and len(cells) < 4) else None


def role(cell: str) -> Role | None:
    """What a heading says that its column holds, if that is not preferences."""
    words = _words(cell)
    return next((kind for kind, pattern in _ROLES.items() if re.fullmatch(pattern, words)), None)


def ordinal(cell: str) -> int | None:
    """The rank in a cell such as `2nd`, `Second choice` or `Pref 2`."""
    words = _words(cell)
    found = re.fullmatch(rf"({_NTH})(?: {_CHOICE})?|{_CHOICE} ([0-9]{{1,4}})", words)
    if not found or re.fullmatch(r"[\d ]+|option .*", words):
        return None
    return _number(found[1] or found[2])


def choice_rank(cell: str) -> int | None:
    """The rank in a heading such as `What is your second project choice?`."""
    found = re.search(
        rf"\b({_NTH}) (?:\w+ )?{_CHOICE}\b|\b{_CHOICE} (?:n[or]? )?({_NTH}|[a-j]$)\b", _words(cell)
    )
    return _number(found[1] or found[2]) if found else ordinal(cell)


def family(cell: str) -> str:
    """The heading without its number, so that `Project 1` and `Project 2` have the same."""
    return re.sub(rf"\b(?:{_NTH})\b| ", "", _words(cell))


def names_wishes(cell: str) -> bool:
    return bool(re.search(rf"\b(?:{_CHOICE}|backup|alternat\w+|reserve|wants?)\b", _words(cell)))


def names_several(cell: str) -> bool:
    """Whether the heading announces a list, as `projects` and `Which days suit you?` do."""
    plural = r"(?:\w+ )?\w+[^\Wsui]s|(?:which|what|select|choose|pick) (?:\w+ ){0,3}\w+[^\Wsui]s .*"
    return bool(re.fullmatch(rf"{plural}|.*\b(?:list|all that|ranking)\b.*", _words(cell)))


def _words(cell: str) -> str:
    """In lower case and single spaces, with `studentID2` as three words."""
    joints = r"(?<=[a-z])(?=[A-Z])|(?<=[^\W\d])(?=\d)|(?<=t)(?=wunsch|wahl)"
    spaced = re.sub(joints, " ", cell[:300])
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def _number(word: str) -> int:
    if digits := re.match(r"[0-9]+", word):
        return int(digits[0])
    if len(word) == 1:
        return ord(word) - ord("a") + 1
    return next(k for k, words in enumerate(_ORDINALS, 1) if re.fullmatch(words, word))
