// How this program was built.
#pragma once

const char *program_version(void);
const char *program_commit(void);
const char *program_compiler(void);
const char *program_flags(void);
