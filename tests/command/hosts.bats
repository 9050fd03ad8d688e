#!/usr/bin/env bats
# shellcheck disable=SC2154 # bats sets stderr
load helpers

across_hosts() {
    run --separate-stderr limited "$ROOT/scripts/four-hosts" "$@"
    ((status != 77)) || skip "$stderr"
    equal "$status" 0
}

@test "four hosts over TCP find what one rank finds, and leave nothing behind" {
    local links_before
    links_before=$(ls /sys/class/net)
    tepsmark 12 --keys 8 --quiet --record alone.json
    for grid in 4x1 2x2; do
        across_hosts 12 --keys 8 --grid $grid --record $grid.json
        equal "$(answers $grid.json)" "$(answers alone.json)"
        equal "$(jq .provenance.nodes $grid.json)" 4
        equal "$(awk '$3 == "sent" && $4 > 100000' <<<"$stderr" | wc -l)" 4
    done
    run -0 tepsmark compare alone.json 2x2.json --tolerance 100
    contains "$output" hosts_checksum
    run -0 tepsmark compare 4x1.json 2x2.json --tolerance 100
    lacks "$output" hosts_checksum
    equal "$(ls /sys/class/net)" "$links_before"
    [[ ! -e /run/netns/host1 ]]
}

@test "the probe finds the host with a slow link, and measures its rate" {
    SLOW_LINK=host3 SLOW_RATE=20mbit run --separate-stderr limited "$ROOT/scripts/four-hosts" probe \
        --tolerance 300 --output p.json
    ((status != 77)) || skip "$stderr"
    equal "$status" 1
    contains "${lines[-1]}" "--exclude=host3"
    jq -e '.outliers[0] | .rank == 2 and any(.slow_in[]; . == "link_bandwidth") and
        .link_bandwidth > 1e6 and .link_bandwidth < 3e6' p.json
}

@test "a simulated cluster of 16 nodes finds what one rank finds" {
    command -v smpirun || skip "SimGrid is not installed"
    tepsmark 12 --keys 2 --quiet --record alone.json
    TEST_TIMEOUT=600 limited "$ROOT/scripts/simulate" 16 12 --keys 2 --grid 4x4 --record fast.json
    EVERY_MESSAGE=yes limited "$ROOT/scripts/simulate" 16 12 --keys 2 --record slow.json
    equal "$(answers fast.json)" "$(answers alone.json)"
    equal "$(answers slow.json)" "$(answers alone.json)"
}
