"""The commands that refer to one label, to a list of them, or to a range."""

SINGLE_REFERENCES = (
    *("ref", "eqref", "pageref", "autoref", "Autoref", "autopageref", "nameref", "Nameref"),
    *("vref", "Vref", "vpageref", "fref", "Fref", "thref", "subref", "prettyref", "fullref"),
    *("namecref", "nameCref", "lcnamecref", "namecrefs", "nameCrefs", "zref", "refeq"),
)
LIST_REFERENCES = ("cref", "Cref", "cpageref", "Cpageref", "labelcref", "zcref", "labelcpageref")
RANGE_REFERENCES = ("crefrange", "Crefrange", "cpagerefrange", "Cpagerefrange")
