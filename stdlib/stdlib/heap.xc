// The heap: first fit on a list of free blocks in address order, which are merged with their neighbours.
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include "../system/system.h"

// Sizes count units of sizeof(Block), the header included.
typedef struct Block {
  unsigned units;
  struct Block *unsafe next;
} Block;

static Block freeList;
static int hasRegion;

static unsafe Block *unsafe take(unsigned units) {
  if (!hasRegion) {
    unsigned size;
    Block *unsafe whole = (Block *unsafe)__xc_heap_region(&size);
    hasRegion = 1;
    if (size < sizeof(Block)) return NULL;
    whole->units = size / sizeof(Block);
    whole->next = NULL;
    freeList.next = whole;
  }
  for (Block *unsafe before = &freeList; before->next; before = before->next) {
    Block *unsafe block = before->next;
    if (block->units < units) continue;
    if (block->units == units) {
      before->next = block->next;
    } else {
      block->units -= units;
      block += block->units;
      block->units = units;
    }
    return block;
  }
  return NULL;
}

static unsafe void mergeWithNext(Block *unsafe block) {
  Block *unsafe next = block->next;
  if (block + block->units != next) return;
  block->units += next->units;
  block->next = next->next;
}

void *unsafe malloc(size_t size) {
  unsafe {
    __xc_lock();
    Block *unsafe block = take(1 + size / sizeof(Block) + (size % sizeof(Block) != 0));
    __xc_unlock();
    if (block) return block + 1;
    errno = ENOMEM;
    return NULL;
  }
}

void free(void *unsafe memory) {
  unsafe {
    if (!memory) return;
    Block *unsafe block = (Block *unsafe)memory - 1;
    Block *unsafe before = &freeList;
    __xc_lock();
    while (before->next && before->next < block) before = before->next;
    block->next = before->next;
    before->next = block;
    mergeWithNext(block);
    mergeWithNext(before);
    __xc_unlock();
  }
}

void *unsafe calloc(size_t count, size_t size) {
  unsigned long long total = (unsigned long long)count * size;
  unsafe {
    void *unsafe memory = malloc(total >> 32 ? ~0u : (size_t)total);
    if (memory) memset(memory, 0, total);
    return memory;
  }
}

void *unsafe realloc(void *unsafe memory, size_t size) {
  unsafe {
    if (!memory) return malloc(size);
    size_t held = (((Block *unsafe)memory - 1)->units - 1) * sizeof(Block);
    if (size <= held) return memory;
    void *unsafe larger = malloc(size);
    if (larger) {
      memcpy(larger, memory, held);
      free(memory);
    }
    return larger;
  }
}

char *unsafe strdup(const char *unsafe text) {
  unsafe {
    char *unsafe copy = (char *unsafe)malloc(strlen(text) + 1);
    if (copy) strcpy(copy, text);
    return copy;
  }
}
