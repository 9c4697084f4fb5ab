"""The slowest files start first, so that no core is left to finish one alone."""

SLOWEST = ("test_workflow_faults", "test_misread", "test_compare", "test_workflow", "test_formula_fits")


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: item.path.stem not in SLOWEST)
