"""``thermo``'s FlashVLN on the same phases, with a limit on its work."""

from typing import Any

from thermo import FlashVLN

from rtpt_thermo.phases._liquid import RTPTLiquid

# An ordinary P-H flash takes a few thousand; one that strays can take minutes.
MOST_STATES = 20_000


class _CountedLiquid(RTPTLiquid):
    states = 0

    def transfer_data(self, *arguments: Any, **keywords: Any) -> None:
        _CountedLiquid.states += 1
        if _CountedLiquid.states > MOST_STATES:
            raise TimeoutError
        super().transfer_data(*arguments, **keywords)


class Peer:
    """FlashVLN with as many liquids as a flasher of this package can need."""

    def __init__(self, flasher: Any) -> None:
        liquid = flasher.liquid.to(T=flasher.liquid.T, P=flasher.liquid.P, zs=flasher.liquid.zs)
        liquid.__class__ = _CountedLiquid
        liquids = [liquid] * min(flasher.N, flasher.max_liquids)
        self._flasher = FlashVLN(flasher.constants, flasher.correlations, liquids, flasher.gas)

    def flash(self, **specs: Any) -> Any:
        """FlashVLN's answer; a ``TimeoutError`` if it needs more than ``MOST_STATES`` liquids."""
        _CountedLiquid.states = 0
        try:
            return self._flasher.flash(**specs)
        finally:
            # FlashVLN may have swallowed the error, and answered from what it had.
            spent, _CountedLiquid.states = _CountedLiquid.states, 0
            if spent > MOST_STATES:
                raise TimeoutError
