"""The parts of scripts/layouts and scripts/scaling. They keep to Python 3.6, as clusters do."""
