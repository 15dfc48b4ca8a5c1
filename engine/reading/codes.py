"""Passes over long arrays of codes, which is where a large file's time goes once it is split into cells.

NumPy widens 32-bit indices into a fresh copy before using them. These work in pieces, or through Arrow, which does not.
"""

from collections.abc import Iterable, Iterator
from typing import Literal

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from engine.arrays import Ints, Mask

_PIECE = 1 << 16
_LEAST_MEAN_RUN = 8
_MOST_COMBINATIONS = 1 << 22


def unfilled(rows: int, columns: int) -> Ints:
    """Room for a table of codes, column by column. Arrow's pool has the memory at hand that parsing just freed."""
    return np.frombuffer(pa.allocate_buffer(4 * rows * columns), np.int32).reshape((rows, columns), order="F")


def looked_up(table: np.ndarray, codes: Ints) -> np.ndarray:
    """`table[codes]` for a flat table of numbers or dates. The result may be read-only."""
    if codes.size < _PIECE:
        return table[codes]
    order: Literal["C", "F"] = "F" if codes.strides[0] == codes.itemsize else "C"
    flat = codes.ravel(order)
    # Arrow's own check would take longer than the lookup.
    if flat.view(f"u{flat.itemsize}").max() >= len(table):
        raise IndexError("A code lies outside its table.")
    found = pc.take(_as_integers(table), flat, boundscheck=False).to_numpy()
    return found.view(table.dtype).reshape(codes.shape, order=order)


def chosen_cells(cells: np.ndarray, chosen: Mask) -> np.ndarray:
    """Numbers or dates, broadcast to the mask's (rows, columns) and picked by it. The result may be read-only."""
    cells = np.broadcast_to(cells, chosen.shape)
    if chosen.shape[1] > 1 or len(chosen) < _PIECE:
        return cells[chosen]
    mask = pa.Array.from_buffers(pa.bool_(), len(chosen), [None, pa.py_buffer(np.packbits(chosen, bitorder="little"))])
    return pc.filter(_as_integers(cells[:, 0]), mask).to_numpy().view(cells.dtype)


def tally(codes: Ints, size: int) -> Ints:
    """How often each code below `size` occurs.

    >>> tally(np.array([2] * 30 + [0] * 9 + [2]), 4).tolist()
    [9, 0, 31, 0]
    """
    heads, lengths = _runs(codes.ravel("K"))
    counts = np.zeros(size, dtype=np.int64)
    for piece in _pieces(heads, size):
        counts += np.bincount(heads[piece], None if lengths is None else lengths[piece], size).astype(int, copy=False)
    return counts


def numbered(codes: Ints, size: int) -> tuple[Ints, Ints]:
    """Each code's place among the distinct ones, and those, in the order of their first rows.

    >>> [each.tolist() for each in numbered(np.array([7, 3, 7, 5]), 8)]
    [[0, 1, 0, 2], [7, 3, 5]]
    """
    used = _in_order_of_appearance(codes, size)
    if is_consecutive(used):
        return codes - used[0], used
    place = np.zeros(size, dtype=np.int32)
    place[used] = np.arange(len(used))
    return looked_up(place, codes), used


def combinations(columns: Iterable[Ints], rows: int, size: int) -> tuple[Ints, Ints]:
    """Each row's place among the distinct combinations of these columns, and one row that has each.

    >>> [each.tolist() for each in combinations([np.array([1, 1, 2, 1]), np.array([5, 6, 5, 5])], 4, 7)]
    [[0, 1, 2, 0], [3, 1, 2]]
    """
    of_row: Ints = np.zeros(rows, dtype=np.int32)
    count = 1
    for column in columns:
        place, used = numbered(column, size)
        if count == 1:
            of_row = place
        elif count * len(used) <= _MOST_COMBINATIONS:
            of_row, used = numbered(of_row * len(used) + place, count * len(used))
        else:
            of_row, used = pd.factorize(of_row.astype(np.int64) * len(used) + place)
        count = len(used)
    example = np.zeros(count, dtype=np.int32)
    example[of_row] = np.arange(len(of_row), dtype=np.int32)
    return of_row, example


def distinct(codes: Ints, size: int) -> Ints:
    return np.sort(_in_order_of_appearance(codes.ravel("K"), size))


def sorted_distinct(values: np.ndarray) -> np.ndarray:
    """For numbers or dates of any size. `np.unique` hashes, which takes many times as long."""
    ordered = np.sort(values, axis=None)
    return ordered[np.append(True, ordered[1:] != ordered[:-1])[: len(ordered)]]


def _in_order_of_appearance(codes: Ints, size: int) -> Ints:
    """The distinct codes. A column's are mostly consecutive, so the search can end once all of their range are met."""
    heads, _ = _runs(codes)
    met, found = np.zeros(size, dtype=bool), [heads[:0]]
    unmet = int(np.ptp(heads)) + 1 if len(heads) else 0
    for piece in _pieces(heads, 0):
        found.append(pd.unique(heads[piece][~met.take(heads[piece])]))
        met[found[-1]] = True
        unmet -= len(found[-1])
        if not unmet:
            break
    return np.concatenate(found)


def is_consecutive(codes: Ints) -> bool:
    """Such codes are looked up by adding a number, which is several times faster."""
    return len(codes) > 0 and bool((np.diff(codes) == 1).all())


def _as_integers(values: np.ndarray) -> Ints:
    return values.view(f"i{values.itemsize}")


def _pieces(codes: Ints, size: int) -> Iterator[slice]:
    length = max(_PIECE, 4 * size)
    return (slice(start, start + length) for start in range(0, len(codes), length))


def _runs(codes: Ints) -> tuple[Ints, Ints | None]:
    """One code for each run of equal ones, and the runs' lengths; or all codes, if runs are too short to save work."""
    head = codes[:_PIECE]
    if _LEAST_MEAN_RUN * (np.count_nonzero(head[1:] != head[:-1]) + 1) > len(head):
        return codes, None
    starts = np.append(0, np.flatnonzero(codes[1:] != codes[:-1]) + 1)
    return codes[starts], np.diff(starts, append=len(codes))
