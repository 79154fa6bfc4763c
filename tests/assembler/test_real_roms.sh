#!/usr/bin/env bash
# Other people's ROMs, from the folder $VDT40C_DUMPS, survive disasm and then asm.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"

tried=0
while read -r name address crc32; do
    [[ -f ${VDT40C_DUMPS:-}/$name ]] || continue
    "$VDT40C" disasm "$VDT40C_DUMPS/$name" -o rom.asm
    "$VDT40C" asm rom.asm -o rom.bin --map rom.map
    read -r _ first _ sum < <(grep '^image ' rom.map)
    expect_equal "$name $address $crc32" "$name $first $sum"
    tried=$((tried + 1))
done <<'END'
viofm1.hex F800 04736233
scs1.hex 0000 BD80C427
MONITOR.hex 0000 0BAA1A4C
solos.bin C000 4D0AF383
TEST80.obj_code_pkg.vhdl 0000 462C2CD2
rel8_mon.bin E000 C4EEC374
tinybasic-2.0.hex 0000 BC2651A6
sgm.bin 0000 1EABED9C
6574.bin 0000 FD75DF4F
END
((tried > 0)) || skip "VDT40C_DUMPS names no folder with these ROMs"
