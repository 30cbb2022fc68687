"""The chapter's diagram."""

from dsgelib.display.diagrams import flow_diagram
from dsgelib.display.style import Figure


def economy() -> Figure:
    """Who pays whom."""
    boxes = {
        "Households": (0, 2),
        "Home firms": (2, 2),
        "Importers": (0, 0),
        "Rest of\nthe world": (2, 0),
        "Government": (1, 1.05),
        "Central\nbank": (1, 0),
    }
    flows = [
        ("Households", "Home firms", "consumption, investment", 0.09),
        ("Home firms", "Households", "wages, rent, profits", 0.09),
        ("Households", "Importers", "consumer and\ncapital imports"),
        ("Households", "Government", "taxes"),
        ("Government", "Home firms", "spending"),
        ("Rest of\nthe world", "Home firms", "non-oil\nexports"),
        ("Rest of\nthe world", "Government", "oil revenue"),
        ("Central\nbank", "Government", "credit, and rials\nfor oil dollars"),
        ("Importers", "Central\nbank", "rials for\ndollars"),
        ("Central\nbank", "Rest of\nthe world", "dollars for\nimports"),
    ]
    return flow_diagram(boxes, flows, "Who pays whom", height=4.8, highlight=["Central\nbank"])
