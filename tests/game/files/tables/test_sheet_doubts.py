"""Sheets that invite a wrong reading. Each is read right, or refused with the right option."""

import pytest
from sheets import advice, notice, read

from game import InputError

ROWS = [("ann", "tea"), ("ann", "jam"), ("bob", "jam"), ("bob", "ham")]
EDGES = set(ROWS)


def cases(arguments, by_rule):
    """Run a test on each sheet, under the name of the rule that it pins."""
    return pytest.mark.parametrize(arguments, list(by_rule.values()), ids=list(by_rule))


def long(header, row, more=""):
    """An edge list, where {0} is the buyer, {1} the item and {2} the row's number."""
    return "\n".join([header, *(row.format(*ends, k) for k, ends in enumerate(ROWS, 1)), more])


def offered(text, **options):
    """The edges of each reading that the refusal offers."""
    with pytest.raises(InputError) as refusal:
        read(text, **options)
    found = [set(read(text, **options | more).edges()) for more in advice(str(refusal.value))]
    assert all(found)
    return found


@cases(
    "text",
    {
        "available, hours": long("name,slot,hours,available", "{0},{1},{2},yes", "ann,ham,3,no"),
        "available as 0 or 1": long("name,slot,available,notes", "{0},{1},1,", "ann,ham,0,away"),
        "status and colour dropped": long("name,project,status,colour", "{0},{1},s{2},c{2}"),
        "a room that mentions the item": long("name,project,room", "{0},{1},by the {1} shelf"),
        "id and name": long("student_id,course_id,course_name", "{0},{1},All about {1}"),
        "buyer and item before seller": long("buyer,item,seller,paid", "{0},{1},s{2},no"),
        "count and site dropped": long("plant,pollinator,count,site", "{0},{1},{2},s{2}"),
        "a label that repeats the target": long("source,target,weight,label", "{0},{1},{2},{1}"),
        "available as ticks": long("name,slot,available", "{0},{1},x", "ann,ham,"),
        "firm and skill": long("firm,skill", "{0},{1}"),
        "skill before department": long("worker,skill,department", "{0},{1},d{2}"),
        "email as the buyer": long("email,course,city", "{0},{1},c{2}"),
        "state is no answer": long("name,project,state", "{0},{1},open", "ann,tea,unknown"),
        "state, year": long("name,project,state,year", "{0},{1},open,2020", "ann,tea,unknown,2021"),
        "unknown is not available": long("name,slot,available", "{0},{1},yes", "ann,ham,unknown"),
        "any id as the buyer": long("clerk_id,weekday", "{0},{1}"),
        "row numbers and a repeated heading": long(",person,course,note,note", "{2},{0},{1},a,b"),
        "a row of seats": "Pupil,tea,jam,ham\nSeats,2,1,4\nann,x,x,\nbob,,x,x",
        "an id over a grid of scores": "clerk_id,tea,jam,ham\nann,4,2,0\nbob,0,1,7",
        "a number before the choices": "ann,3,tea,jam\nbob,1,jam,ham\ncy,2,,",
        "a numbered list in a cell": 'Name,Wishes\nann,"1. tea, 2. jam"\nbob,"1) jam, 2) ham"',
        "a dash before the list": "ann - tea, jam\nbob - jam, ham",
        "SurveyMonkey ticks": (
            "Respondent ID,Name,Which drinks?,,\n,Response,tea,jam,ham\n"
            "ann,A,tea,jam,\nbob,B,,jam,ham"
        ),
        "SurveyMonkey ranks": "Respondent ID,Rank these,,\n,tea,jam,ham\nann,1,2,\nbob,,2,1",
        "Qualtrics": "StartDate,Q1,Q2,Q3\nStart Date,Name,First choice,Second choice\n"
        + ",".join(['"{""ImportId"":""q""}"'] * 4)
        + "\n2020-01-01,ann,tea,jam\n2020-01-02,bob,jam,ham",
        "a pivot table": "project,tea,jam,ham\nstudent,,,\nann,1,1,0\nbob,0,1,1",
    },
)
def test_read_right(text):
    assert set(read(text).edges()) == EDGES


@cases(
    "text",
    {
        "stream or course": long("Pupil,Stream,Course", "{0},{0}'s stream,{1}"),
        "term or elective": long("Pupil,Term,Elective", "{0},term {2},{1}"),
        "choice as a rank": long("student,choice,project", "{0},{2},{1}"),
        "entry id or clerk id": long("entry_id,clerk_id,date", "e{2},{0},{1}"),
        "three ids": long("entry_id,student_id,course_id", "{2},{0},{1}"),
        "a confirmed column": long("name,slot,hours,confirmed", "{0},{1},{2},yes", "ann,ham,3,no"),
        "bids in words": long("reviewer,paper,bid", "{0},{1},keen", "ann,ham,not interested"),
        "a list beside yes and no": (
            'Name,tea,jam,ham,Languages\nann,yes,yes,no,"en, fr"\nbob,no,yes,yes,fr'
        ),
        "a list beside scores": 'Name,tea,jam,ham,Wishes\nann,2,1,0,"en, fr"\nbob,0,2,1,fr',
        "x beside ticks": "Name,tea,jam,ham\nann,✓,✓,x\nbob,x,✓,✓",
        "a cross beside yes": "Name,tea,jam,ham\nann,yes,yes,×\nbob,×,yes,yes",
        "O and X": "Name,tea,jam,ham\nann,O,O,X\nbob,X,O,O",
        "letters and -1": "Name,tea,jam,ham\nann,A,B,-1\nbob,-1,A,A",
        "a mean beside ticks": "Name,Mean,tea,jam,ham\nann,2.5,x,x,\nbob,3,,x,x",
        "a badge number beside 0 and 1": "Name,Badge,tea,jam,ham\nann,5501,1,1,0\nbob,5502,0,1,1",
        "choices under Finnish headings": "Oppilas,Eka toive,Toka toive\nann,tea,jam\nbob,jam,ham",
    },
)
def test_refused_with_the_right_offer(text):
    assert EDGES in offered(text)


@cases(
    "style",
    {
        "numbered topics": "Topic {} rank",
        "choices in brackets": "Your best 2 choices [T{}]",
    },
)
def test_ranks_under_headings_that_sound_like_choices(style):
    a, b, c = map(style.format, (1, 2, 3))
    text = f"Name,{a},{b},{c}\nann,2,1,\nbob,,1,2"
    assert offered(text, top=1)[0] == {("ann", b), ("bob", b)}


def test_top_takes_ranks_and_no_scores():
    ranks = "Name,tea,jam,ham\nann,2,1,3\nbob,3,2,1"
    assert read(ranks, top=1).edges() == [("ann", "jam"), ("bob", "ham")]
    for scores in (
        "Name,tea,jam,ham\nann,4,0,2\nbob,0,5,3\ncy,1,2,4",
        long("name,project,preference", "{0},{1},{2}0"),
    ):
        with pytest.raises(InputError, match="look like scores"):
            read(scores, top=2)


def test_choices_without_headings_or_names():
    assert {("ann", k) for k in ["9", "4", "6", "8"]} < offered("ann 9 4 6 8\nbob 4 7 9 5")[-1]
    assert offered("1,4,5,,2\n2,,3,1,\n3,1,,,\n4,2,5,3,1\n5,,4,,")
    firsts = read("c,a,b\nb,c,a\nc,b,a", format="choices", top=1)
    assert firsts.to_dict() == {"1": ["c"], "2": ["b"], "3": ["c"]}
    assert len(offered("c,a,b\nb,c,a\nc,b,a")[0]) == 9


@cases(
    ("text", "first"),
    {
        "two halves of a name": (
            "First name,Last name,Course\nann,li,tea\nann,li,jam\nann,wu,ham",
            ("ann li", "tea"),
        ),
        "bars between names with commas": (
            "ann|Ray, Jo\nbob|Ray, Jo\nbob|Li, Al",
            ("ann", "Ray, Jo"),
        ),
        "double colons": ("7::Old Town (1990)::4\n7::New Town (1991)::2", ("7", "Old Town (1990)")),
        "bars only in a third column": (
            "buyer item tags\nann tea a|b\nbob jam b|c",
            ("ann", "tea"),
        ),
        "Skill as an item": ("Name,Skill,Art,Law\nann,2,0,1\nbob,0,3,1", ("ann", "Skill")),
        "a dash within the buyer": (
            "A1 - Law,tea\nA2 - Law,jam\nA3 - tea,jam",
            ("A1 - Law", "tea"),
        ),
        "Mobile as an item": (",Mobile,Tulsa\nann,2,1\nbob,1,2", ("ann", "Mobile")),
        "ids before scores": ("5001,3,0,2,0\n5002,0,4,1,0", ("5001", "1")),
        "a title over numbered items": ("Wishes,,,\nworker,7,8,9\nann,2,,\nbob,,3,1", ("ann", "7")),
    },
)
def test_first_edge(text, first):
    assert read(text).edges()[0] == first


def test_a_name_beside_an_id_may_be_either_end():
    text = "id,name,status\n0,tea,open\n1,jam,shut"
    assert read(text).edges() == [("0", "tea"), ("1", "jam")]
    *_, options = advice(notice(text))
    assert read(text, **options).edges() == [("tea", "open"), ("jam", "shut")]


@cases(
    "text",
    {
        "last column": long("name,slot,hours,paid", "{0},{1},{2},yes", "ann,ham,3,no"),
        "TRUE and FALSE in the middle": long(
            "name,slot,paid,hours", "{0},{1},TRUE,{2}", "ann,ham,FALSE,3"
        ),
        "after row numbers": long(",buyer,item,paid", "{2},{0},{1},yes", "5,ann,ham,no"),
        "no header": long("", "{0},{1},{2},yes", "ann,ham,3,no"),
    },
)
def test_an_unknown_column_of_yes_and_no_is_pointed_out(text):
    assert set(read(text).edges()) == EDGES | {("ann", "ham")}
    assert EDGES in [set(read(text, **options).edges()) for options in advice(notice(text))]


def test_names_with_commas_stay_whole_under_a_plural():
    names = ["Ray, Jo", "Li, Al", "Ray, Jo", "Wu, Cy", "Li, Al"]
    text = "student;tutors\n" + "\n".join(f"s{k};{name}" for k, name in enumerate(names))
    assert read(text).items == ("Ray, Jo", "Li, Al", "Wu, Cy")
    assert "--format lists splits it" in notice(text)


def test_what_only_an_edit_can_settle():
    with pytest.raises(InputError, match="half of each name"):
        read("Course,Last name,First name\ntea,li,ann\njam,li,ann\ntea,li,bob")
    with pytest.raises(InputError, match="transpose"):
        read("Choice,ann,bob\n1,tea,jam\n2,jam,ham")
    with pytest.raises(InputError, match="'Fri, May 1' may be one item"):
        read('Name,Dates\nann,"Fri, May 1, Sat, May 2"\nbob,"Sat, May 2"')


def test_a_slash_is_pointed_out():
    text = "Name,Free on\nann,Mon/Fri\nbob,Tue/Sat"
    *_, options = advice(notice(text))
    assert read(text, **options).items == ("Mon", "Fri", "Tue", "Sat")
