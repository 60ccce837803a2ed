// CGAL's side of the Delaunay benchmark. Reads pairs of doubles from stdin, and prints the number
// of triangles and the seconds that they took.

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <chrono>
#include <cstdio>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;

int main() {
  std::vector<Kernel::Point_2> points;
  for (double pair[2]; std::fread(pair, sizeof pair, 1, stdin) == 1;) {
    points.emplace_back(pair[0], pair[1]);
  }
  const auto start = std::chrono::steady_clock::now();
  const CGAL::Delaunay_triangulation_2<Kernel> mesh(points.begin(), points.end());
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  std::printf("%zu %.9f\n", mesh.number_of_faces(), time.count());
}
