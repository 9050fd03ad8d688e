// How this program was built.
#pragma once

const char *program_version(void);
const char *program_commit(void);
const char *program_sources(void); // their checksum, which tells uncommitted builds apart
const char *program_compiler(void);
const char *program_flags(void);

typedef struct {
    const char *library, *effect;
} Lack;

// The optional libraries that this build lacks, ended by a row whose `library` is NULL.
const Lack *program_lacks(void);
