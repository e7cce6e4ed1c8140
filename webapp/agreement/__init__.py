"""How well a round's experts and the methods agree."""
