#include "base/memory.h"
#include "base/numbers.h"
#include "generator/generator.h"
#include "generator/keys.h"
#include "generator/kronecker.h"
#include "tests/support/defaults.h"
#include "tests/support/mpi_tests.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    size_t count;
    Tuple *tuples;
    float *weights;
} Run;

static Run generate(Recipe recipe, Simd simd, int64_t first, size_t count) {
    Run run = {count, allocate(count, sizeof(Tuple)), allocate(count, sizeof(float))};
    Generator *generator = generator_create(&recipe, simd);
    generator_fill(generator, first, count, run.tuples, run.weights);
    generator_destroy(generator);
    return run;
}

static Run generate_all(Recipe recipe) {
    return generate(recipe, simd_best(), 0, (size_t)recipe_tuples(&recipe));
}

static void run_destroy(Run run) {
    free(run.tuples);
    free(run.weights);
}

static Recipe recipe_of(Family family, int scale) {
    Recipe recipe = recipe_standard(scale);
    recipe.family = family;
    return recipe;
}

static void first_tuples_are_the_references(void **state) {
    (void)state;
    static const struct {
        int scale, index;
        int64_t u, v;
        double weight;
    } golden[] = {
        {8, 0, 17, 138, 0.42286017537117004},         {8, 1, 82, 127, 0.9809110164642334},
        {12, 2, 2400, 3127, 0.12718795239925385},     {20, 0, 754405, 286754, 0.47166532278060913},
        {20, 2, 737253, 940441, 0.25298577547073364},
    };
    for (size_t g = 0; g < COUNT_OF(golden); g++) {
        Run run = generate(recipe_standard(golden[g].scale), simd_best(), 0, MOST_LANES);
        assert_int_equal(tuple_u(run.tuples[golden[g].index]), golden[g].u);
        assert_int_equal(tuple_v(run.tuples[golden[g].index]), golden[g].v);
        assert_true(run.weights[golden[g].index] == golden[g].weight);
        run_destroy(run);
    }
}

static void a_jump_equals_its_draws(void **state) {
    (void)state;
    Stream start = stream_seeded((Seeds){UINT64_MAX, 0x123456789abcdef});
    for (int exponent = 0; exponent < 14; exponent++) {
        Jump jump = jump_power_of_two(exponent);
        Stream jumped = stream_jump(start, &jump);
        Stream drawn = start;
        for (int i = 0; i < 1 << exponent; i++)
            stream_draw(&drawn);
        assert_memory_equal(&jumped, &drawn, sizeof drawn);
    }
}

static void expect_same_on_every_path(Recipe recipe, int64_t first, size_t count) {
    enum { SKIPPED = 5 };
    Run plain = generate(recipe, SIMD_SCALAR, first, count);
    for (Simd simd = SIMD_SCALAR; simd < SIMD_AUTO; simd++) {
        if (!simd_available(simd))
            continue;
        Run run = generate(recipe, simd, first + SKIPPED, count - SKIPPED);
        assert_memory_equal(run.tuples, plain.tuples + SKIPPED, run.count * sizeof(Tuple));
        assert_memory_equal(run.weights, plain.weights + SKIPPED, run.count * sizeof(float));
        run_destroy(run);
    }
    run_destroy(plain);
}

static void paths_and_starting_points_agree(void **state) {
    (void)state;
    static const Initiator initiators[] = {
        {5700, 1900, 1900}, {4500, 1500, 2500}, {0, 0, 0}, {10000, 0, 0}, {0, 0, 10000}};
    for (int scale = 1; scale <= LARGEST_SCALE; scale++) {
        Recipe recipe = recipe_standard(scale);
        recipe.seeds.first += (uint64_t)scale << 58;
        recipe.initiator = initiators[scale % COUNT_OF(initiators)];
        expect_same_on_every_path(recipe, recipe_tuples(&recipe) / 3, 3 * MOST_LANES + scale);
    }
    for (Family family = FAMILY_PATH; family < FAMILY_COUNT; family++)
        expect_same_on_every_path(recipe_of(family, 40), (int64_t)1 << 35, 50);
}

static void paths_agree_where_a_draw_is_thrown_away(void **state) {
    (void)state;
    Recipe recipe = recipe_standard(42);
    Jump next = jump_power_of_two(64);
    Stream start = stream_seeded(recipe.seeds);
    for (int64_t index = 0, found = 0; found < 8; index++, start = stream_jump(start, &next)) {
        Stream stream = start;
        for (int round = 0; round < recipe.scale; round++)
            if (stream_draw(&stream) < SMALLEST_FAIR_DRAW)
                expect_same_on_every_path(recipe, index - 8 - found++, 40 + 2 * MOST_LANES);
    }
}

static void labels_use_all_their_bits(void **state) {
    (void)state;
    static const Family families[] = {FAMILY_KRONECKER, FAMILY_UNIFORM};
    for (size_t f = 0; f < COUNT_OF(families); f++) {
        Run run = generate(recipe_of(families[f], 42), simd_best(), 0, 200);
        int64_t bits = 0;
        for (size_t i = 0; i < run.count; i++)
            bits |= tuple_u(run.tuples[i]) & tuple_v(run.tuples[i]);
        assert_int_equal(bits, ((int64_t)1 << 42) - 1);
        run_destroy(run);
    }
}

// Whether u < v are neighbours, said without the generator's arithmetic on indices.
static bool neighbours(Family family, int scale, int64_t u, int64_t v) {
    int64_t width = 1 << (scale - scale / 2);
    if (family == FAMILY_GRID)
        return llabs(u % width - v % width) + llabs(u / width - v / width) == 1;
    if (family == FAMILY_TREE)
        return v == 2 * u + 1 || v == 2 * u + 2;
    return family == FAMILY_STAR ? u == 0 : v == u + 1;
}

static void shapes_have_each_of_their_edges_once(void **state) {
    (void)state;
    for (Family family = FAMILY_PATH; family <= FAMILY_STAR; family++) {
        for (int scale = 1; scale <= 6; scale++) {
            int seen[64][64] = {{0}};
            Run run = generate_all(recipe_of(family, scale));
            for (size_t i = 0; i < run.count; i++) {
                assert_in_range(tuple_v(run.tuples[i]), tuple_u(run.tuples[i]) + 1,
                                (1 << scale) - 1);
                seen[tuple_u(run.tuples[i])][tuple_v(run.tuples[i])]++;
            }
            for (int v = 0; v < 1 << scale; v++)
                for (int u = 0; u < v; u++)
                    assert_int_equal(seen[u][v], neighbours(family, scale, u, v));
            run_destroy(run);
        }
    }
}

static void a_small_world_rewires_a_tenth_of_its_ring(void **state) {
    (void)state;
    Run run = generate_all(recipe_of(FAMILY_SMALL_WORLD, 12));
    size_t far = 0;
    for (size_t i = 0; i < run.count; i++)
        far += (tuple_v(run.tuples[i]) - tuple_u(run.tuples[i]) + 4096) % 4096 > 16;
    assert_in_range(far, run.count * 9 / 100, run.count * 11 / 100);
    run_destroy(run);
}

typedef struct {
    bool connected[1 << 12];
    size_t count;
    int calls;
} Eligible;

static Eligible eligible_of(Recipe recipe) {
    Eligible eligible = {0};
    Run run = generate_all(recipe);
    for (size_t i = 0; i < run.count; i++) {
        int64_t u = tuple_u(run.tuples[i]);
        int64_t v = tuple_v(run.tuples[i]);
        if (u != v)
            eligible.connected[u] = eligible.connected[v] = true;
    }
    for (size_t i = 0; i < COUNT_OF(eligible.connected); i++)
        eligible.count += eligible.connected[i];
    run_destroy(run);
    return eligible;
}

static void look_up(void *context, const int64_t *candidates, size_t count, uint64_t *answers) {
    Eligible *eligible = context;
    eligible->calls++;
    for (size_t i = 0; i < count; i++)
        answers[i] = eligible->connected[candidates[i]];
}

static void the_estimate_of_connected_vertices_is_close(void **state) {
    (void)state;
    Recipe recipe = recipe_standard(12);
    double ratio = recipe_connected_vertices(&recipe) / (double)eligible_of(recipe).count;
    assert_true(fabs(ratio - 1) < 0.02);
}

static void keys_are_the_references_however_many_follow(void **state) {
    (void)state;
    static const int64_t golden[64] = {
        1834, 858,  881,  504,  3865, 37,   3394, 3109, 1377, 85,   945,  3600, 1762,
        2850, 2775, 654,  826,  526,  1510, 2530, 385,  2142, 3924, 560,  1918, 1068,
        3867, 3341, 729,  1077, 256,  166,  2565, 2280, 2322, 3757, 2983, 789,  2511,
        2843, 883,  2279, 4069, 2763, 391,  3517, 859,  2723, 2713, 142,  710,  2127,
        2793, 2220, 1941, 3264, 2087, 2841, 1331, 3552, 839,  685,  597,  692};
    Recipe recipe = recipe_standard(12);
    Eligible eligible = eligible_of(recipe);
    int64_t keys[1000];
    for (size_t wanted = 64; wanted <= COUNT_OF(keys); wanted *= 3) {
        assert_int_equal(keys_sample(recipe.seeds, 0, 4096, look_up, &eligible, wanted, keys),
                         wanted);
        assert_memory_equal(keys, golden, sizeof golden);
    }
}

static void too_many_keys_give_each_eligible_vertex_once(void **state) {
    (void)state;
    for (int scale = 1; scale <= 12; scale++) {
        Recipe recipe = recipe_standard(scale);
        Eligible eligible = eligible_of(recipe);
        int64_t keys[5000];
        size_t found =
            keys_sample(recipe.seeds, 0, 1 << scale, look_up, &eligible, COUNT_OF(keys), keys);
        assert_int_equal(found, eligible.count);
        assert_in_range(eligible.calls, 1, 6);
        for (size_t i = 0; i < found; i++) {
            assert_true(eligible.connected[keys[i]]);
            eligible.connected[keys[i]] = false;
        }
    }
}

static void bad_recipes_are_refused(void **state) {
    (void)state;
    static const double bad[][3] = {
        {0.6, 0.3, 0.2}, {-0.1, 0.2, 0.2}, {0.57001, 0.19, 0.19}, {NAN, 0, 0}};
    Problem problem = {0};
    Recipe recipe = recipe_standard(LARGEST_SCALE);
    assert_true(initiator_from_chances((double[]){0.57, 0.19, 0.24}, &recipe.initiator, &problem));
    assert_int_equal(recipe.initiator.a, 5700);
    assert_true(recipe_check(&recipe, &problem));
    recipe.edgefactor = 1 << 15; // 2^63 tuples
    assert_false(recipe_check(&recipe, &problem));
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(initiator_from_chances(bad[i], &recipe.initiator, &problem));
}

// Before scrambling, the label with fewer ones has more edges, unless the initiator is mirrored.
static void orienting_puts_the_end_with_fewer_edges_first(void **state) {
    (void)state;
    const double initiators[][3] = {{0.57, 0.19, 0.19}, {0.05, 0.19, 0.19}};
    for (int scale = 3; scale <= LARGEST_SCALE; scale++) {
        for (size_t mirrored = 0; mirrored < 2; mirrored++) {
            Recipe recipe = recipe_standard(scale);
            assert_true(
                initiator_from_chances(initiators[mirrored], &recipe.initiator, &(Problem){0}));
            Kronecker kronecker = kronecker_make(&recipe);
            const int64_t ends[] = {kronecker_scramble(&kronecker, 3),
                                    kronecker_scramble(&kronecker, 1ULL << (scale - 1))};
            Tuple tuples[] = {tuple_make(ends[0], ends[1]), tuple_make(ends[1], ends[0])};
            kronecker_orient(&kronecker, tuples, COUNT_OF(tuples));
            for (size_t i = 0; i < COUNT_OF(tuples); i++) {
                assert_int_equal(tuple_u(tuples[i]), ends[mirrored]);
                assert_int_equal(tuple_v(tuples[i]), ends[!mirrored]);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(first_tuples_are_the_references),
        cmocka_unit_test(a_jump_equals_its_draws),
        cmocka_unit_test(paths_and_starting_points_agree),
        cmocka_unit_test(paths_agree_where_a_draw_is_thrown_away),
        cmocka_unit_test(labels_use_all_their_bits),
        cmocka_unit_test(shapes_have_each_of_their_edges_once),
        cmocka_unit_test(a_small_world_rewires_a_tenth_of_its_ring),
        cmocka_unit_test(the_estimate_of_connected_vertices_is_close),
        cmocka_unit_test(keys_are_the_references_however_many_follow),
        cmocka_unit_test(too_many_keys_give_each_eligible_vertex_once),
        cmocka_unit_test(orienting_puts_the_end_with_fewer_edges_first),
        cmocka_unit_test(bad_recipes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
