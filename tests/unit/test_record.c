#include "base/numbers.h"
#include "results/eligibility.h"
#include "results/record.h"
#include "results/seal.h"
#include "tests/support/mpi_tests.h"
#include "tests/support/test_files.h"

#include <inttypes.h>
#include <string.h>
#include <xxhash.h>

// A standard run in which every search makes 1000 TEPS.
static json_t *standard_record(void) {
    json_t *graph = json_pack("{s:s, s:s, s:s}", "family", "kronecker", "seed", "2,3", "initiator",
                              "0.57,0.19,0.19");
    json_t *record = json_pack("{s:b, s:i, s:{s:i, s:i}, s:{s:b, s:i}, s:o, s:o}", "complete", 1,
                               "ranks", 1, "provenance", "nodes", 1, "cores", 1, "keys", "sampled",
                               1, "count", 64, "graph", graph, "settings", json_copy(graph));
    put_text(json_at(record, "settings"), "scale", "30");
    put_integer(graph, "scale", 30);
    put_integer(graph, "edgefactor", 16);
    put_integer(graph, "vertices", 1 << 30);
    put_integer(graph, "tuples", (int64_t)16 << 30);
    json_t *searches = put_array(put_object(record, "bfs"), "searches");
    for (int i = 1; i <= 64; i++)
        json_array_append_new(searches, json_pack("{s:i, s:i, s:i, s:b}", "root", i, "time", i,
                                                  "nedge", 1000 * i, "validated", 1));
    record_conclude(record);
    return record;
}

// `change` is merged into the standard record.
static json_t *changed_record(const char *change) {
    json_t *record = standard_record();
    json_t *fields = json_loads(change, 0, NULL);
    assert_int_equal(json_object_update_recursive(record, fields), 0);
    json_decref(fields);
    return record;
}

static void a_standard_run_is_submittable(void **state) {
    (void)state;
    json_t *record = standard_record();
    assert_true(flag_at(record, "submittable"));
    assert_true(number_at(record, "bfs.harmonic_mean_teps") == 1000);
    assert_string_equal(text_at(record, "size_class"), "mini");
    assert_true(record_verify(record, "r", &(Problem){0}));
    json_decref(record);
    assert_null(size_class_of(25));
    assert_string_equal(size_class_of(42), "huge");
}

static void each_departure_is_an_objection(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"{\"complete\": false}", "incomplete"},
        {"{\"graph\": {\"family\": \"file\"}}", "from a file"},
        {"{\"graph\": {\"family\": \"uniform\"}}", "family is uniform"},
        {"{\"graph\": {\"seed\": \"3,2\"}}", "seeds"},
        {"{\"graph\": {\"edgefactor\": 15}}", "edgefactor"},
        {"{\"graph\": {\"initiator\": \"0.5,0.2,0.2\"}}", "initiator"},
        {"{\"keys\": {\"sampled\": false}}", "--roots"},
        {"{\"sssp\": {\"searches\": [{\"validated\": true}]}}", "sssp searched from 1 key,"},
        {"{\"cc\": {}}", "cc is not a Graph500 kernel"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *record = changed_record(cases[i][0]);
        json_t *objections = eligibility_objections(record);
        assert_int_equal(json_array_size(objections), 1);
        assert_contains(json_string_value(json_array_get(objections, 0)), cases[i][1]);
        json_decref(objections);
        json_decref(record);
    }
}

static void a_fresh_seal_does_not_hide_a_wrong_conclusion(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"{\"bfs\": {\"harmonic_mean_teps\": 1000.001}}", "bfs.harmonic_mean_teps"},
        {"{\"bfs\": {\"statistics\": {\"time\": {\"min\": 0.5}}}}", "bfs.statistics"},
        {"{\"graph\": {\"edgefactor\": 8}}", "submittable"},
        {"{\"size_class\": \"huge\"}", "size_class"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        json_t *record = changed_record(cases[i][0]);
        put_text(record, "seal", seal_of(record).text);
        Problem problem = {0};
        assert_false(record_verify(record, "r", &problem));
        assert_int_equal(problem.status, STATUS_INVALID);
        assert_contains(problem.message, cases[i][1]);
        json_decref(record);
    }
}

static void the_seal_hashes_the_documented_text(void **state) {
    (void)state;
    static const char text[] = "{s1:a[n1;n0.5;tfz]s1:b{s4:seals2:\xc3\xa9}}";
    XXH128_hash_t hash = XXH3_128bits(text, strlen(text));
    char expected[33];
    snprintf(expected, sizeof expected, "%016" PRIx64 "%016" PRIx64, hash.high64, hash.low64);
    json_t *record = json_loads("{\"seal\": 1, \"b\": {\"seal\": \"\\u00e9\"},"
                                " \"a\": [1.0, 5e-1, true, false, null]}",
                                0, NULL);
    assert_string_equal(seal_of(record).text, expected);
    json_decref(record);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_standard_run_is_submittable),
        cmocka_unit_test(each_departure_is_an_objection),
        cmocka_unit_test(a_fresh_seal_does_not_hide_a_wrong_conclusion),
        cmocka_unit_test(the_seal_hashes_the_documented_text),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
