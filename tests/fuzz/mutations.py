"""Seeded damage to bytes, to text and to JSON."""

import json
import re
import struct

NUMBERS = ["0", "-1", "1", "2", "3", "1e308", "-1e308", "1e-308", "1e9", "99999", "9" * 30, "nan"]
NUMBERS += ["inf", ".inf", "-.inf", ".nan", "0.5", "-0", "1e-9", "0x10", "\u0663", "1,5", "1_0", ""]
PIECES = [
    *"{}[]():,$*&!#'\"<>=/\\-.@%|;\t\n\r\0 \ufeff\u2028\xe9",
    "null",
    "true",
    "[]",
    "{}",
    "<<",
]
_TOKEN = re.compile(rb"[-+]?[0-9][0-9.eE-]*|[A-Za-z_][A-Za-z0-9_]*")
_WORDS = [
    struct.pack(order + "i", n) for order in "<>" for n in (0, -1, 1, 2**31 - 1, -(2**31), 65536)
]
_WORDS += [struct.pack(order + "f", float(n)) for order in "<>" for n in ("nan", "inf", "1e38")]


def damaged_bytes(rng, data, others):
    start = rng.randrange(len(data) + 1)
    end = min(start + rng.choice([1, 1, 2, 4, 8, 40]), len(data))
    other = rng.choice(others)
    middle = rng.choice(
        [
            b"",
            rng.randbytes(end - start),
            rng.choice(_WORDS),
            2 * data[start:end],
            other[start:][:16],
        ]
    )
    if rng.random() < 0.05:
        return data[:start]
    return data[:start] + middle + data[start + len(middle) if rng.random() < 0.6 else end :]


def damaged_text(rng, data, others):
    luck, lines = rng.random(), data.split(b"\n")
    if luck < 0.6 and (tokens := list(_TOKEN.finditer(data))):
        token = rng.choice(tokens)
        if rng.random() < 0.6 and not token[0][:1].isalpha():
            new = rng.choice(NUMBERS).encode()
        else:
            words = _TOKEN.findall(rng.choice([data, *others[:1], rng.choice(others)])) or [b""]
            wrapped = (
                rng.choice([b"[%s]", b"[%s, 1]", b"{a: %s}", b"-%s", b"%s[0]", b"(%s)"]) % token[0]
            )
            new = rng.choice(
                [rng.choice(words), rng.choice(words), wrapped, rng.choice(PIECES).encode()]
            )
        return data[: token.start()] + new + data[token.end() :]
    if luck < 0.8:
        place, copies = rng.randrange(len(lines)), rng.choice([0, 0, 2, 2, 300])
        lines[place : place + 1] = [lines[place]] * copies or [
            rng.choice(rng.choice(others).split(b"\n"))
        ] * rng.randrange(2)
        return b"\n".join(lines)
    if luck < 0.92:
        place = rng.randrange(len(data) + 1)
        return (
            data[:place] + rng.choice(PIECES).encode() * rng.choice([1, 1, 1, 5000]) + data[place:]
        )
    return damaged_bytes(rng, data, others)


def damaged_json(rng, data):
    def change(value):
        if value and isinstance(value, dict | list) and rng.random() < 0.9:
            key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
            value[key] = change(value[key])
            if rng.random() < 0.03:
                del value[key]
            return value
        return rng.choice(
            [
                None,
                [],
                {},
                "",
                "x",
                -1,
                0,
                2,
                10**7,
                10**30,
                1e308,
                1e-308,
                float("inf"),
                [value],
                True,
            ]
        )

    return json.dumps(change(json.loads(data))).encode()
