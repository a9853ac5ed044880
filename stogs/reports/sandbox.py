"""Jinja's sandbox, which keeps a template from files and from Python, with a bound on its work."""

from collections.abc import Iterable, Sized
from typing import Any

from jinja2 import nodes
from jinja2.compiler import CodeGenerator, Frame
from jinja2.exceptions import SecurityError
from jinja2.runtime import Context, Macro
from jinja2.sandbox import SandboxedEnvironment

from stogs.limits import TEMPLATE_STEPS

_LARGEST_PRODUCT = 1_000_000  # bits of a number, or items of a repeated text or list
_STEPS_OF_A_MACRO = 10


class _CountingLoops(CodeGenerator):
    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:
        for loop in list(node.find_all(nodes.For)):
            loop.iter = nodes.Filter(loop.iter, "counted", [], [], None, None, lineno=loop.lineno)
        super().visit_Template(node, frame)


class Sandbox(SandboxedEnvironment):
    intercepted_binops = frozenset({"*", "**"})
    code_generator_class = _CountingLoops

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.filters["counted"] = self._counted
        self._steps = [0]  # in a list, which the overlays for other delimiters share

    def _spend(self, steps: int) -> None:
        self._steps[0] += steps
        if self._steps[0] > TEMPLATE_STEPS:
            raise SecurityError(f"its loops and calls pass the limit of {TEMPLATE_STEPS:,} steps")

    def _counted(self, items: Iterable[Any]) -> Iterable[Any]:
        """A loop is paid for before it starts, so that an endless one is refused quickly."""
        sized = items if isinstance(items, Sized) else list(items)
        self._spend(len(sized))
        return sized

    def call(self, context: Context, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        self._spend(_STEPS_OF_A_MACRO if isinstance(function, Macro) else 1)
        return super().call(context, function, *arguments, **keywords)

    def call_binop(self, context: Context, operator: str, left: Any, right: Any) -> Any:
        size = 0
        if operator == "**" and isinstance(left, int) and isinstance(right, int):
            size = left.bit_length() * right
        for items, count in ((left, right), (right, left)):
            if isinstance(items, Sized) and isinstance(count, int):
                size = len(items) * count
        if size > _LARGEST_PRODUCT:
            raise SecurityError(f"the result of {operator} is too large")
        return super().call_binop(context, operator, left, right)

    def unsafe_undefined(self, obj: Any, attribute: str) -> Any:
        raise SecurityError(f"a template may not use {attribute}")
