"""The line in which a file's opening comments say that a tool wrote it."""

import re

# Matched at the start of a sentence: a generator speaks of its output in other words.
_CLAIM = re.compile(
    r"(?:(?:warning|note|notice|attention|important|caution)\W{1,4})?"
    r"(?:@generated\b|<auto-?generated|a \w{1,20} parser, made by"
    r"|(?:(?:this|the contents? of this) (?:\w{1,20} ){0,2}(?:is|was|are|has been) (?:an? )?"
    r"|this file |code |file |lexer |parser )?"
    r"(?:(?:auto|machine|automatically|programmatically|mechanically)[- ]?)?@?generated"
    r"(?: (?:source|header|file|code|class|module|automatically)){0,2}"
    r"(?: (?:by|from|with|using|via|on|at|and)\b| ?[,:;(-]|$))"
)
# These mean the same wherever they stand in a line.
_ADMISSION = re.compile(
    r"\bthis (?:file |code )?(?:is|was) (?:generated|automatically (?:created|produced))\b"
    r"|\bthat generates this(?: file)?\W{0,3}$"
    r"|\b(?:changes|edits|modifications) [a-z ]{0,40}will be (?:lost|overwritten)"
)
_GENERATOR = re.compile(r"\b(?:generates|emits|writes)\b(?! this\b)", re.IGNORECASE)
_WARNING = re.compile(r"(?:do not|don't|never) (?:\w{1,12} )?(?:edit|modify|change)\b")
_BAN = re.compile(r"do not edit(?: this file)?(?: by hand| directly| manually)?[.!]*$", re.I)
# A first draft that people then own.
_DRAFT = re.compile(
    r"(?:safe|free) to (?:edit|modify)|(?:can|may|should) (?:edit|modify|customi[sz]e)"
    r"|(?:originally|initially) (?:auto-?)?generated|(?:edited|modified) (?:by hand|manually) since"
    r"|then (?:edited|modified)|by django|with glade|scaffold|\binit\b|:install"
    r"|will not be regenerated"
)


def claim_in(comments: list[str]) -> str:
    text = " ".join(comments).lower()
    if _DRAFT.search(text) and not _WARNING.search(text):
        return ""
    previous = ""
    for line in comments:
        # A wrapped line may start with any word.
        continues = previous[-1:].isalpha() and line[:1].islower()
        sentences = re.split(r"[.!] | - ", line.lower())[continues:]
        if any(_CLAIM.match(part.strip(" .")) for part in sentences) and "{{" not in line:
            return line
        if _WARNING.match(line.lower()) and ("generated" in line.lower() or _BAN.match(line)):
            return line
        if _GENERATOR.search(line):
            break
        if _ADMISSION.search(line.lower()) and not any(map(line.__contains__, '"{')):
            return line
        previous = line
    return ""
