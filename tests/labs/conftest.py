import pytest

import workbench as wb

LABS = wb.labs.catalog()


@pytest.fixture(params=LABS)
def lab(request):
    lab = LABS[request.param]()
    yield lab
    lab.close()
