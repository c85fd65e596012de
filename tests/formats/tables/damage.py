"""Files as a bad disk, a broken download or a careless edit leaves them."""

from hypothesis import strategies as st

_JUNK = st.binary(max_size=4) | st.sampled_from(
    [b"\xff\xff\xff\x7f", b'"', b",", b"\n", b"<", b"9999999", b"-"]
)


@st.composite
def damaged(draw, original):
    data = bytearray(original)
    for _ in range(draw(st.integers(1, 4))):
        at, junk = draw(st.integers(0, len(data))), draw(_JUNK)
        data[at : at + draw(st.sampled_from([len(junk), len(junk), len(junk), 0, 7, len(data)]))] = junk
    return bytes(data)
