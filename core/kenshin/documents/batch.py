"""Which pages of a PDF belong together, so that no two customers' papers share a sheet.

The PDF's keywords say it, as `papers 24x1 1x2` for 24 papers of one page and then one of two.
"""

import re
from collections.abc import Iterable
from itertools import accumulate, groupby, pairwise


def describe_papers(lengths: Iterable[int]) -> str:
    return " ".join(["papers", *(f"{len(list(run))}x{pages}" for pages, run in groupby(lengths))])


def papers_in(keywords: str, page_count: int) -> list[range]:
    """The pages of each paper, from 0. Where the keywords do not tell, each page stands alone."""
    runs = re.findall(r"(\d+)x(\d+)", keywords)
    lengths = [int(pages) for count, pages in runs for _paper in range(int(count))]
    if sum(lengths) != page_count:
        lengths = [1] * page_count
    return [range(*ends) for ends in pairwise(accumulate(lengths, initial=0))]
