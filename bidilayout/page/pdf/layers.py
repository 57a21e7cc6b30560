"""Which layers (optional content) of a PDF are shown when it is opened (ISO 32000, 8.11)."""

from typing import Any

from .lookup import elements, entry, resolved


class Layers:
    def __init__(self, catalog: Any) -> None:
        properties = entry(catalog, "/OCProperties")
        settings = entry(properties, "/D")
        self.all = elements(entry(properties, "/OCGs"))
        self.automatic_states = elements(entry(settings, "/AS"))  # such as a layer that is only printed
        turned_on = {id(resolved(layer)) for layer in elements(entry(settings, "/ON"))}
        self._hidden = {id(resolved(layer)) for layer in elements(entry(settings, "/OFF"))}
        if entry(settings, "/BaseState") == "/OFF":
            self._hidden |= {id(resolved(layer)) for layer in self.all} - turned_on

    @property
    def hidden(self) -> list[Any]:
        return [layer for layer in self.all if not self.is_shown(layer)]

    def is_shown(self, condition: Any) -> bool:
        """Evaluate the value of an /OC entry: a layer, a membership dictionary, or an expression in one."""
        condition = resolved(condition)
        if isinstance(condition, list) and condition:
            operator = resolved(condition[0])
            states = [self.is_shown(operand) for operand in elements(condition[1:])]
            return not any(states) if operator == "/Not" else any(states) if operator == "/Or" else all(states)
        if entry(condition, "/Type") != "/OCMD":
            return id(condition) not in self._hidden
        if expression := entry(condition, "/VE"):
            return self.is_shown(expression)
        states = [self.is_shown(layer) for layer in elements(entry(condition, "/OCGs"))]
        policies = {"/AllOn": all(states), "/AnyOff": not all(states), "/AllOff": not any(states)}
        return not states or policies.get(entry(condition, "/P"), any(states))
