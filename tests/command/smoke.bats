#!/usr/bin/env bats
# The whole program on one small standard graph, against the reference's values. Short enough for
# the slow builds: sanitized, emulated AVX-512 and aarch64.
# shellcheck disable=SC2154 # bats sets stderr
load helpers

# is_near FILTER VALUE, in record.json
is_near() {
    jq -e "(($1) / $2 - 1) | fabs < 1e-5" record.json || equal "$(jq "$1" record.json)" "$2"
}

# check_all_kernels RANKS THREADS OPTION...
check_all_kernels() {
    rm -f record.json
    tepsmark_on "$1" "$2" 10 --kernels bfs,sssp,cc,msf --keys 4 --record record.json "${@:3}"
    equal "$(jq -c '[.bfs.searches[].root]' record.json)" "[458,214,220,966]"
    equal "$(jq -c '.bfs.searches[0] | [.reached, .nedge, .self_loops, .level_sizes]' record.json)" \
        "[897,16383,144,[1,8,500,380,8]]"
    equal "$(jq -r '.graph.fingerprint, .bfs.searches[0].depth_checksum' record.json | xargs)" \
        "c98ef49bead6bba7 35c723b7149b6041"
    equal "$(jq -c '.cc | [.components, .largest_component]' record.json)" "[127,897]"
    is_near '.sssp.searches[1].max_distance' 1.5295276
    is_near .msf.forest_weight 156.9468
    equal "$(jq -c '[.. | .validated? | booleans] | [length, all]' record.json)" "[10,true]"
}

# on_mixed_ranks CPU CPU: a rank on each of qemu's processors.
on_mixed_ranks() {
    cat >mixed <<END
#!/bin/sh
[ "\$PMI_RANK" = 0 ] && cpu=$1 || cpu=$2
QEMU_CPU=\$cpu exec "$TEPSMARK" "\$@"
END
    chmod +x mixed
    TEPSMARK=$PWD/mixed check_all_kernels 2 1
}

@test "every instruction set writes the reference's tuples and weights" {
    for simd in $(instruction_sets); do
        tepsmark_on 2 1 generate 10 --simd "$simd" --weights --output "$simd"
        sha256sum --check <<END
b6890e5051a7a45a3b22e4742f6c7b37dbdffb8608a05565bc237a0962f62b10  $simd
199971e6332f459fe9980a9824b2961e9ec6c724118e24549a1c3880d28616b4  $simd.weights
END
    done
}

@test "every instruction set gives the known answers of all kernels" {
    for simd in $(instruction_sets); do
        check_all_kernels 1 2 --simd "$simd"
        equal "$(jq -r .provenance.instruction_set record.json)" "$simd"
    done
}

@test "so do three ranks with their tuples on disk, and a 2-D grid with a trace" {
    TMPFILE=tuples check_all_kernels 3 2
    check_all_kernels 4 1 --grid 2x2 --trace
}

@test "so do Arm processors of every vector length, alone and in one job" {
    [[ ${VARIANT:-} == aarch64 ]] || skip "needs the aarch64 build"
    for bits in 128 256 384 512; do
        QEMU_CPU=max,sve-default-vector-length=$((bits / 8)) check_all_kernels 3 2
        equal "$(jq -r .provenance.instruction_set record.json)" sve
    done
    on_mixed_ranks a64fx max,sve-default-vector-length=16
    equal "$(jq -r .provenance.instruction_set record.json)" sve
    on_mixed_ranks a64fx neoverse-n1
    equal "$(jq -r .provenance.instruction_set record.json)" neon
    QEMU_CPU=neoverse-n1 refused 2 "--simd sve is not available" tepsmark 8 --simd sve
}

@test "a record passes through verify, rank and submit, which refuses a test build's" {
    tepsmark 8 --tune --record record.json
    tepsmark verify record.json
    run -0 tepsmark rank record.json
    contains "$output" record.json
    if [[ ${VARIANT:-} =~ ^(sanitized|emulated)$ ]]; then
        contains "$output" "test build"
        refused 1 "the times are not real (test build)" tepsmark submit record.json --output entry
        return
    fi
    tepsmark submit record.json --site "$ROOT/configs/site.ini" --output entry
    [[ -n $(ls entry) ]]
}
