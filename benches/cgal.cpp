// CGAL's side of the Delaunay benchmarks. Its argument is plane, sphere or torus. It reads pairs of
// doubles from stdin, and prints the number of triangles and the seconds that they took.

#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_on_sphere_2.h>
#include <CGAL/Delaunay_triangulation_on_sphere_traits_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Periodic_2_Delaunay_triangulation_2.h>
#include <CGAL/Periodic_2_Delaunay_triangulation_traits_2.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <string>
#include <vector>

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Sphere = CGAL::Delaunay_triangulation_on_sphere_2<CGAL::Delaunay_triangulation_on_sphere_traits_2<Kernel>>;
using Torus = CGAL::Periodic_2_Delaunay_triangulation_2<CGAL::Periodic_2_Delaunay_triangulation_traits_2<Kernel>>;
using Clock = std::chrono::steady_clock;

static void report(std::size_t triangles, Clock::time_point start) {
  const std::chrono::duration<double> time = Clock::now() - start;
  std::printf("%zu %.9f\n", triangles, time.count());
}

int main(int, char **arguments) {
  const std::string space = arguments[1];
  std::vector<Kernel::Point_2> points;
  for (double pair[2]; std::fread(pair, sizeof pair, 1, stdin) == 1;) {
    points.emplace_back(pair[0], pair[1]);
  }
  if (space == "sphere") {
    // Degrees become unit vectors before the clock starts, though Panework is timed with that.
    std::vector<Kernel::Point_3> places;
    for (const auto &point : points) {
      const double longitude = point.x() * M_PI / 180, latitude = point.y() * M_PI / 180;
      const double round = std::cos(latitude);
      places.emplace_back(round * std::cos(longitude), round * std::sin(longitude), std::sin(latitude));
    }
    const auto start = Clock::now();
    Sphere mesh;
    mesh.insert(places.begin(), places.end());
    report(mesh.number_of_faces(), start);
  } else if (space == "torus") {
    const auto start = Clock::now();
    Torus mesh;
    mesh.insert(points.begin(), points.end(), true);
    report(mesh.number_of_faces(), start);
  } else {
    const auto start = Clock::now();
    const CGAL::Delaunay_triangulation_2<Kernel> mesh(points.begin(), points.end());
    report(mesh.number_of_faces(), start);
  }
}
