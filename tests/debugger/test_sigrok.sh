#!/usr/bin/env bash
# sigrok's UART decoder reads the line from our VCD, with the built-in firmware.
# shellcheck source=tests/support/testing.sh
source "$SOURCE_DIR/tests/support/testing.sh"
command -v sigrok-cli >/dev/null || skip "sigrok-cli is not installed"

# decode PIN OPTIONS: the bytes, and any complaint of the decoder's.
decode() {
    sigrok-cli -I vcd -i line.vcd -P "uart:rx=$1:$2" -A uart=rx-data:rx-warnings:rx-parity-err |
        sed 's/^uart-1: //' | xargs
}

printf '\033Z' >feed
"$VDT40C" --headless --feed feed --keys 'Hi<Return>' --vcd line.vcd
expect_equal "1B 5A" "$(decode usart_rxd baudrate=9600)"
expect_equal "1B 2F 4B 48 69 0D" "$(decode usart_txd baudrate=9600)"

"$VDT40C" --headless --baud 300 --switch parity=odd --keys 'Odd' --vcd line.vcd --vcd-pins txd
expect_equal "4F 64 64" "$(decode usart_txd baudrate=300:data_bits=7:parity=odd)"
