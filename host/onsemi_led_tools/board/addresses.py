"""Slips in writing an I2C address."""

import ast
import re
import warnings

_OURS = (0x38, 0x39)
_EIGHT_BIT = range(0x70, 0x74)  # the datasheets' forms of ours, for writing and reading
_HEX = re.compile(r"(0x|\$|x)?([0-9a-f]{1,2})(h)?", re.ASCII | re.IGNORECASE)


def address_slip(text: str, is_quoted: bool) -> str | None:
    """For an address that is not a Python number, such as "0x38" or 38h."""
    found = _HEX.fullmatch(text)
    if not found:
        return None
    prefix, digits, suffix = found.groups()
    in_quotes = "is in quotes, which makes it text"
    if not (prefix or suffix) and digits.isdigit() and int(digits) in _OURS:
        return f"{in_quotes}. Write 0x{int(digits):02x}."
    slip = in_quotes if (prefix or "").lower() == "0x" else "is in quotes, and lacks its 0x"
    return f"{slip if is_quoted else 'lacks its 0x'}. Write {_as_hex(digits)}."


def forgotten_0x_warnings(text: str) -> list[str]:
    """Such an address is a valid one, so only the text of a board file that has passed its checks tells the slip."""
    found = []
    for name, written in _written_addresses(text).items():
        if written.isdigit() and int(written) not in _OURS and 0x10 <= int(written, 16) <= 0x77:
            address = f"0x{int(written):02x}"
            found.append(
                f"{name}: address: {written} has no 0x, so it means {address}. "
                f"Write {_as_hex(written)}, or {address} if you do mean that."
            )
    return found


def _as_hex(digits: str) -> str:
    address = int(digits, 16)
    return f"0x{address >> 1:02x} (the 7-bit form of 0x{address:02x})" if address in _EIGHT_BIT else f"0x{address:02x}"


def _written_addresses(text: str) -> dict[object, str]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        tree = ast.parse(text)
    return {
        name: ast.get_source_segment(text, value) or ""
        for node in ast.walk(tree)
        for name, entry in _items(node)
        for key, value in _items(entry)
        if key == "address"
    }


def _items(node: ast.AST) -> list[tuple[object, ast.expr]]:
    if not isinstance(node, ast.Dict):
        return []
    pairs = zip(node.keys, node.values, strict=True)
    return [(key.value, value) for key, value in pairs if isinstance(key, ast.Constant)]
