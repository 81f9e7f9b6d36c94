"""Checks on amounts that were read. An amount that one check faults is passed over by the next."""
