# A G1 on Cyclone DDS 0.10.2, the version in Unitree's SDK.
UNITREE_PEER := build/peers-unitree
UNITREE_SOURCES := tests/peers/unitree

.PHONY: unitree-peer
ifeq ($(lastword $(shell idlc -v 2>/dev/null)),0.10.2)
unitree-peer: $(UNITREE_PEER)/g1_peer
else
unitree-peer:
	@echo "The G1's outside peer needs Cyclone DDS 0.10.2." \
		"On Debian 12: sudo apt install cyclonedds-dev cyclonedds-tools"
endif

$(UNITREE_PEER)/g1_peer: $(UNITREE_SOURCES)/g1_peer.c $(UNITREE_SOURCES)/unitree_hg.idl
	@mkdir -p $(@D)
	cd $(@D) && idlc $(CURDIR)/$(UNITREE_SOURCES)/unitree_hg.idl
	$(CC) -O2 -Wall -I$(@D) -o $@ $< $(@D)/unitree_hg.c -lddsc
