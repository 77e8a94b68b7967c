"""How to get what `fit` can do without."""

INSTALL_EXTRA = (
    'the fit extra: pip install ".[fit]" in a clone, '
    "or pip install scipy matplotlib python-calamine"
)
