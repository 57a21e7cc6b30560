"""Finding out which layers of a PDF are visible when it is opened. PDF calls them optional content (8.11)."""

from typing import Any

from .lookup import elements, entry, resolved


class Layers:
    """The layers of one document, and their states in its default configuration."""

    def __init__(self, catalog: Any) -> None:
        properties = entry(catalog, "/OCProperties")
        configuration = entry(properties, "/D")
        self.all = elements(entry(properties, "/OCGs"))
        # These are rules that a viewer applies by itself, such as showing a layer only in print.
        self.automatic_states = elements(entry(configuration, "/AS"))
        self._hidden_ids = _identities(entry(configuration, "/OFF"))
        if entry(configuration, "/BaseState") == "/OFF":
            self._hidden_ids |= _identities(self.all) - _identities(entry(configuration, "/ON"))

    @property
    def hidden(self) -> list[Any]:
        """The layers that are switched off."""
        return [layer for layer in self.all if not self.is_visible(layer)]

    def is_visible(self, condition: Any) -> bool:
        """Return whether content with this /OC entry is visible. It is a layer, or a condition on several layers."""
        condition = resolved(condition)
        if isinstance(condition, list) and condition:
            return self._evaluate_expression(condition)
        if entry(condition, "/Type") == "/OCMD":
            return self._evaluate_membership(condition)
        return id(condition) not in self._hidden_ids

    def _evaluate_expression(self, expression: list[Any]) -> bool:
        """Evaluate an array such as [/And layer1 [/Not layer2]]."""
        operator = resolved(expression[0])
        states = [self.is_visible(operand) for operand in elements(expression[1:])]
        if operator == "/Not":
            return not any(states)
        if operator == "/Or":
            return any(states)
        return all(states)

    def _evaluate_membership(self, membership: Any) -> bool:
        """Evaluate a membership dictionary, which has either an expression, or a list of layers and a policy."""
        expression = entry(membership, "/VE")
        if expression:
            return self.is_visible(expression)
        states = [self.is_visible(layer) for layer in elements(entry(membership, "/OCGs"))]
        if not states:
            return True
        result_by_policy = {"/AllOn": all(states), "/AnyOff": not all(states), "/AllOff": not any(states)}
        return result_by_policy.get(entry(membership, "/P"), any(states))  # the default policy is /AnyOn


def _identities(layers: Any) -> set[int]:
    """Return the `id` of each layer. Two layers may have equal dictionaries, so only identity tells them apart."""
    return {id(resolved(layer)) for layer in elements(layers)}
