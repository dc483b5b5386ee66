"""The words that tell whether a full stop ends a sentence. All are in lower case."""


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Something always follows these.
LEADING = _words("""
    mr mrs ms mx messrs mme mlle dr drs prof hon pres supt capt cpt lt sgt cpl pvt cmdr adm brig
    vs cf viz e.g i.e eg ie approx esp incl excl attn et p.s
""")

# Titles, places and dates that are ordinary words unless they are written with a capital.
CAPITALISED = _words("""
    gen gov sen rep rev col maj fr br sr mt ft pt st ste det amb sec mar sat sun wed
    ill miss mass wash ore del pa la ind mo ark
""")

# These are abbreviations in front of a number or a label: "fig. 4", "no. 7", "app. B".
NUMBERING = _words("""
    fig figs no nos art arts sec secs sect ch chap chs para paras par tab tabs eq eqs eqn ref refs
    app ex exs op ver rev ed col cols pt pts item ext tel ph fax apt rm ste fl ca circa est
    ill supp suppl mar sat sun wed pop reg res ser max min sch cl
""")

# These may also be a sentence's last word, and share their full stop with it.
GENERAL = _words("""
    etc al inc ltd co corp bros jr esq dept depts univ assn assoc govt natl intl inst div mfg misc
    jan feb apr jun jul aug sep sept oct nov dec mon tue tues thu thur thurs fri
    ave blvd rd hwy ln sq cu st mt ft yd yds oz lb lbs tsp tbsp tbs qt pkg doz hr hrs mins yr yrs wk
    wks mos pp vol vols eds edn ibid loc cit seq ff ph.d b.sc m.sc d.phil sp spp subsp var resp
    calif fla ariz colo conn ga kan ky md mich minn mont neb nev okla tenn tex va vt wis wyo ala
    acct appt asst avg mgr mgmt amt qty pct fwd dist prob cont wt rs
""")

# With a capital, these nearly always open a sentence and seldom continue a name.
OPENERS = _words("""
    a an the this that these those there here i you he she it we they my your his her its our their
    what when where which who why how if although though because since while as after before unless
    and but or so yet however also then thus therefore meanwhile moreover furthermore instead still
    in on at for from with without by to during despite according
    all both each every some any many most much more no not none nobody nothing someone somebody
    something everyone everybody everything anyone one another other such
    is are was were do does did has have had can could would should please let thanks thank
    now today yesterday tomorrow later finally next sometimes maybe perhaps yes just only even
""")

SPEECH_VERBS = _words("""
    said says asked asks cried cries shouted shouts replied replies answered exclaimed whispered
    yelled called demanded inquired added wondered thought muttered screamed told repeated
""")

# What follows a dot inside the name of a site, a file or a library: "Amazon.Com", "Node.Js".
NAME_ENDINGS = _words("com net org edu gov io co js py exe txt pdf doc docx xls xlsx csv html jpg")
