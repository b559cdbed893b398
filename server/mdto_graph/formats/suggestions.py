"""Spelling suggestions for the names of MDTO's elements, properties and classes."""

from functools import lru_cache


@lru_cache(maxsize=1024)
def meant(name: str, names: tuple[str, ...], *, in_part: bool = False) -> str | None:
    """The name that differs in case or a few letters; with `in_part`, also the only one that ends in this name."""
    from difflib import get_close_matches

    folded = {known.lower(): known for known in names}
    word = name.lower().replace("_", "").replace("-", "")[:100]
    endings = [known for known in folded if known.endswith(word)] if in_part and len(word) > 3 else []
    close = endings if len(endings) == 1 else get_close_matches(word, folded, n=1, cutoff=0.85)
    return folded.get(word) or (folded[close[0]] if close else None)
