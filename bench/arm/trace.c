/* A plugin for QEMU 7.2 that writes the code of each ARM instruction that runs
   to the file $TRACE_FILE. The program starts a trace with umask(), and ends it
   with getpid(), since R can make both calls and seldom does by itself. */

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Debian has no header for plugins, so these are declared here. */
typedef uint64_t Id;
typedef void OnSyscall(Id, unsigned cpu, int64_t number);
void qemu_plugin_register_vcpu_syscall_cb(Id, OnSyscall *);
void qemu_plugin_register_vcpu_tb_trans_cb(Id, void (*)(Id, void *block));
void qemu_plugin_register_vcpu_tb_exec_cb(void *block, void (*)(unsigned, void *),
                                          int flags, void *data);
size_t qemu_plugin_tb_n_insns(const void *block);
void *qemu_plugin_tb_get_insn(const void *block, size_t index);
const void *qemu_plugin_insn_data(const void *instruction);

int qemu_plugin_version = 1;

enum { SYS_UMASK = 166, SYS_GETPID = 172 };

/* A run of instructions that QEMU translates and executes as one. */
typedef struct {
  size_t length;
  uint32_t codes[];
} Block;

static FILE *trace;

static void on_syscall(Id id, unsigned cpu, int64_t number) {
  if (number != SYS_UMASK && number != SYS_GETPID) return;
  if (trace && fclose(trace) != 0) abort();
  trace = number == SYS_UMASK ? fopen(getenv("TRACE_FILE"), "wb") : NULL;
}

static void on_execute(unsigned cpu, void *data) {
  const Block *block = data;
  if (trace) fwrite(block->codes, sizeof(uint32_t), block->length, trace);
}

static void on_translate(Id id, void *translated) {
  size_t length = qemu_plugin_tb_n_insns(translated);
  Block *block = malloc(sizeof(Block) + length * sizeof(uint32_t));
  if (!block) abort();
  block->length = length;
  for (size_t i = 0; i < length; i++) {
    const void *code = qemu_plugin_insn_data(qemu_plugin_tb_get_insn(translated, i));
    memcpy(&block->codes[i], code, sizeof(uint32_t));
  }
  qemu_plugin_register_vcpu_tb_exec_cb(translated, on_execute, 0, block);
}

int qemu_plugin_install(Id id, const void *info, int argc, char **argv) {
  qemu_plugin_register_vcpu_syscall_cb(id, on_syscall);
  qemu_plugin_register_vcpu_tb_trans_cb(id, on_translate);
  return 0;
}
