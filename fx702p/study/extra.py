"""Says how to install the optional packages of `fit`."""

INSTALL_EXTRA = (
    'the fit extra: pip install ".[fit]" in a clone, '
    "or pip install scipy matplotlib python-calamine"
)
