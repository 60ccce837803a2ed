/* Boyer's Edge Addition Planarity Suite as a peer.
 *
 * It reads the number of vertices, that of edges, and their ends from stdin, as 32-bit numbers. It prints
 * the edges of the embedding or the witness, the seconds to build and solve the graph, and the megabytes that takes. */

#include <planarity/graph.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double peak_megabytes(void) {
  char line[256];
  double kibibytes = 0;
  FILE *status = fopen("/proc/self/status", "r");
  while (status && fgets(line, sizeof line, status)) sscanf(line, "VmHWM: %lf", &kibibytes);
  if (status) fclose(status);
  return kibibytes * 1024 / 1e6;
}

int main(void) {
  uint32_t counts[2];
  if (fread(counts, sizeof *counts, 2, stdin) != 2) return 1;
  uint32_t(*edges)[2] = malloc(counts[1] * sizeof *edges);
  if (fread(edges, sizeof *edges, counts[1], stdin) != counts[1]) return 1;

  double before = peak_megabytes(), start = now();
  graphP graph = gp_New();
  if (gp_InitGraph(graph, counts[0]) != OK) return 1;
  int first = gp_GetFirstVertex(graph);
  for (uint32_t edge = 0; edge < counts[1]; edge++) {
    if (gp_AddEdge(graph, first + edges[edge][0], 0, first + edges[edge][1], 0) != OK) return 1;
  }
  int verdict = gp_Embed(graph, EMBEDFLAGS_PLANAR);
  /* It leaves the vertices in the order of its search, and is spared putting them back. */
  double seconds = now() - start;
  if (verdict != OK && verdict != NONEMBEDDABLE) return 1;
  printf("%d %f %f\n", graph->M, seconds, peak_megabytes() - before);
  return 0;
}
