#!/usr/bin/env bats
# The shape of the source tree, as docs/development.md describes it.
load helpers

setup() {
    cd "$ROOT" || return
}

sources() {
    find generator src validate -name "$1" | sort
}

@test "a directory includes only from those above it in the manual's table" {
    # shellcheck disable=SC2016 # Markdown's backquotes
    order=$(sed -nE 's,^\| `(src/)?([a-z]+)` \|.*,\2,p' docs/development.md | sed '/^cli$/q')
    equal "$(sort <<<"$order")" "$(basename -a generator validate src/*/ | sort)"
    upward=$(sources '*.[ch]' | xargs grep -H '^#include "[a-z]*/' | sed 's,^src/,,' |
        awk -F '[/"]' -v order="${order//$'\n'/ }" '
            BEGIN { for (i = split(order, names, " "); i; i--) place[names[i]] = i }
            { split($0, quoted, "\""); split(quoted[2], path, "/") }
            place[path[1]] > place[$1]')
    equal "$upward" ""
}

@test "the algorithms know only the graph, the tuples and communication" {
    foreign() {
        grep -rH '^#include "' "${@:2}" | grep -vE "#include \"(base|comm|tuples|$1)/" || true
    }
    equal "$(foreign 'graph|kernels' src/graph src/kernels)" ""
    equal "$(foreign 'generator|validate' validate)" ""
    equal "$(grep -rlE '<(jansson|stdio)\.h>' src/graph src/kernels || true)" ""
}

@test "no files call each other in a circle" {
    cd "${TEPSMARK%/*}"
    calls=$(cd "$ROOT" && sources '*.c' | sed 's/\.c$/.o/')
    calls=$(xargs nm -gAP <<<"$calls" 2>/dev/null | # other architectures' objects are missing
        awk '$3 == "U" { used[$1 " " $2] } $3 != "U" { home[$2] = $1 }
             END { for (use in used) if (split(use, part, " ") && part[2] in home)
                       print part[1], home[part[2]] }')
    (($(wc -l <<<"$calls") > 500))
    tsort <<<"$calls" >/dev/null
}

@test "only src/comm communicates" {
    local_calls='Wtime|Wtick|Initialized|Finalized|Is_thread_main|Comm_size|Get_[a-z_]+|Abort'
    calls=$(sources '*.[ch]' | xargs grep -oE 'MPI_[A-Z][a-z_]+\(' | grep -vE "_($local_calls)\(")
    [[ $calls == *src/comm/*MPI_Alltoall* ]]
    equal "$(grep -v ^src/comm/ <<<"$calls" || true)" ""
}

@test "every header, and every source without one, opens with its job" {
    silent=$(sources '*.[ch]' | xargs awk '
        FILENAME ~ /h$/ { headers[FILENAME] }
        !/^\/\/ / { bare[FILENAME] }
        { nextfile }
        END {
            for (file in bare)
                if (file in headers || !(substr(file, 1, length(file) - 1) "h" in headers)) print file
        }')
    equal "$silent" ""
}
