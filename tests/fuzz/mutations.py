"""Changes that keep a file well-formed. Changed bytes alone rarely get past its parser."""

import random
import re

from events.announcements.messages.event_codes import TERMS

_WORD = re.compile(rb"[A-Za-z]+|[0-9]+(?:[.,][0-9]*)?")
_BLOCK = re.compile(rb"(?=(:16R:(\w+)\n.*?:16S:\2\n|<(\w+)[ >].*?</\3>|(?<=\n)[^\n]*\n))", re.DOTALL)
_EDGES = ["", "0", "0,", "-1", "1e999", "nan", "inf", "9" * 30, "9" * 5000, "4294967296", "2958466", "²", "٣", "İ", "ß"]
_CODES = [*TERMS, "UKWN", "ADEX", "NEWO", "RTUN", "PRPP", "EXER", "CANC", "INTSEC", "AddtlQtyForExstgScties"]


def mutator(seeds, change_bytes):
    words = sorted({word for seed in seeds for word in _WORD.findall(seed)})
    blocks = [found[1] for seed in seeds for found in _BLOCK.finditer(seed)] or [b""]
    edges, codes = ([text.encode() for text in texts] for texts in (_EDGES, _CODES))

    def mutate(content, most, seed):
        chance = random.Random(seed)
        pattern, group, choices = chance.choice(
            [(_WORD, 0, words), (_WORD, 0, edges), (_WORD, 0, codes), (_BLOCK, 1, blocks)]
        )
        found = pattern.search(content, chance.randrange(len(content) + 1))
        if not found or chance.random() < 0.3:
            return change_bytes(content, most)
        start, end = found.span(group)
        other = chance.choice(choices)
        new = other if pattern is _WORD else chance.choice([b"", other, found[1] * 2, found[1] + other])
        return (content[:start] + new + content[end:])[:most]

    return mutate
