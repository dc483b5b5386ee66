"""Irregular English inflections, most of which are too rare to learn from a treebank."""

_VERBS = """
arise arose arisen; awake awoke awoken; be was were been is; bear bore born borne; beat beaten;
become became; befall befell befallen; begin began begun; behold beheld; bend bent; bind bound;
bite bit bitten; bleed bled; blow blew blown; break broke broken; breed bred; bring brought;
build built; burn burnt; buy bought; catch caught; choose chose chosen; cling clung; come came;
creep crept; deal dealt; die dying died; dig dug; dive dove; do did done does; draw drew drawn;
dream dreamt; drink drank drunk; drive drove driven; dwell dwelt; eat ate eaten; fall fell fallen;
feed fed; feel felt; fight fought; find found; flee fled; fling flung; fly flew flown;
forbid forbade forbidden; foresee foresaw foreseen; forget forgot forgotten;
forgive forgave forgiven; forsake forsook forsaken; freeze froze frozen; get got gotten;
give gave given; go went gone goes; grind ground; grow grew grown; hang hung; have had has;
hear heard; hide hid hidden; hold held; keep kept; kneel knelt; know knew known; lay laid;
lead led; lean leant; leap leapt; learn learnt; leave left; lend lent; lie lay lain lying;
light lit; lose lost; make made; mean meant; meet met; mislead misled; mistake mistook mistaken;
misunderstand misunderstood; mow mown; overcome overcame; overhear overheard; override overrode;
oversee oversaw overseen; overtake overtook overtaken; overthrow overthrew overthrown; pay paid;
prove proven; put putting; rebuild rebuilt;
repay repaid; rewrite rewrote rewritten; ride rode ridden;
ring rang rung; rise rose risen; run ran; say said; see saw seen; seek sought; sell sold;
send sent; sew sewn; shake shook shaken; shine shone; shoot shot; show shown; shrink shrank shrunk;
sing sang sung singing; sink sank sunk; sit sat; slay slew slain; sleep slept; slide slid;
sling slung; smell smelt; sneak snuck; sow sown; speak spoke spoken; speed sped; spell spelt;
spend spent; spill spilt; spin spun; spit spat; spoil spoilt; spring sprang sprung; stand stood;
steal stole stolen; stick stuck; sting stung; stink stank stunk; stride strode;
strike struck stricken; string strung; strive strove striven; swear swore sworn; sweep swept;
swell swollen; swim swam swum; swing swung swinging; take took taken; teach taught; tear tore torn;
tell told; think thought; throw threw thrown; tie tying; tread trod trodden;
undergo underwent undergone; understand understood; undertake undertook undertaken;
undo undid undone; uphold upheld; wake woke woken; wear wore worn; weave wove woven; weep wept;
win won; wind wound; withdraw withdrew withdrawn; withhold withheld; withstand withstood;
wring wrung; write wrote written
"""
_NOUNS = """
alumnus alumni; analysis analyses; bacterium bacteria; cactus cacti; calf calves; child children;
crisis crises; criterion criteria; diagnosis diagnoses; foot feet; fungus fungi; goose geese;
half halves; hypothesis hypotheses; index indices; knife knives; larva larvae; leaf leaves;
life lives; loaf loaves; louse lice; man men; matrix matrices; mouse mice; nucleus nuclei; ox oxen;
phenomenon phenomena; shelf shelves; stimulus stimuli; thesis theses; thief thieves; tooth teeth;
clothes clothes; odds odds; series series; species species;
wife wives; wolf wolves; woman women
"""
_ADJECTIVES = "bad worse worst; far farther farthest furthest; good better best; old elder eldest"

IRREGULAR: dict[tuple[str, str], str] = {
    (kind, form): entry.split()[0]
    for kind, table in (("V", _VERBS), ("N", _NOUNS), ("J", _ADJECTIVES))
    for entry in table.split(";")
    for form in entry.split()[1:]
}
"""From the first letter of a Penn tag and an inflected form to its lemma."""
