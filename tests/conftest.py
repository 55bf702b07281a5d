import os

from hypothesis import settings

from run import TEST_CACHE

os.environ["DOSINGLAB_CACHE"] = str(TEST_CACHE)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")
