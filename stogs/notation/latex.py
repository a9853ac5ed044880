"""Formulas in LaTeX, in commands that KaTeX and Pandoc know too.

Brackets are plain, without \\left and \\right, so that TeX can break a line inside them.
"""

from decimal import Decimal

from stogs.notation.nodes import Call, Power, Product, Quotient, Sum, Symbol
from stogs.notation.printer import Printer, decimal_parts, is_trigonometric
from stogs.notation.symbols import GREEK


def _joined(left: str, right: str) -> str:
    """Side by side, with a space where letters would otherwise run into a command's name."""
    return f"{left} {right}" if left[-1].isalpha() and right[0].isalnum() and "\\" in left else left + right


class LatexPrinter(Printer):
    def __init__(self, gap: str = "\\,") -> None:
        super().__init__()
        self.gap = gap

    def decimal(self, value: Decimal) -> str:
        digits, decade = decimal_parts(value)
        return digits if decade is None else f"{digits}{{\\times}}10^{{{decade}}}"

    def symbol(self, node: Symbol) -> str:
        letter = "i" if node.name == "I" else f"\\{node.name}" if node.name in GREEK else node.name
        return f"{letter}_{{{node.index}}}" if node.index else letter

    def product(self, node: Product) -> str:
        parts = self.factors(node.factors)
        if node.spaced:
            return self.gap.join(parts)
        text = parts[0]
        for part in parts[1:]:
            text = _joined(text, part)
        return text

    def quotient(self, node: Quotient) -> str:
        return f"\\frac{{{self.write(node.top)}}}{{{self.write(node.bottom)}}}"

    def power(self, node: Power) -> str:
        raised = f"^{{{self.in_line(node.exponent)}}}"
        if isinstance(node.base, Call) and is_trigonometric(node.base):
            return f"\\{node.base.function}{raised}{self.enclosed(node.base.argument, Sum)}"
        if isinstance(node.base, Quotient):  # which has no place to break anyway
            return f"\\left({self.write(node.base)}\\right){raised}"
        return self.base(node.base) + raised

    def call(self, node: Call) -> str:
        if node.function == "sqrt":
            return f"\\sqrt{{{self.write(node.argument)}}}"
        if node.function == "exp":
            return f"e^{{{self.in_line(node.argument)}}}"
        return _joined(f"\\{node.function}", self.enclosed(node.argument, Sum))


LATEX = LatexPrinter()
# GitHub drops the backslash of \, between plain dollars.
MARKDOWN_LATEX = LatexPrinter(gap=" ")
