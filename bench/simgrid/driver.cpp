// Runs the closed loop of bench/simgrid/loop.js on SimGrid. Usage: driver HOPS CELLS AT_ONCE EACH
// Prints the simulated time at the end, and the CPU seconds of the simulation alone.
#include <cstdint>
#include <cstdio>
#include <ctime>
#include <simgrid/s4u.hpp>

namespace sg = simgrid::s4u;

int main(int argc, char** argv) {
  sg::Engine engine(&argc, argv);
  const int hops = std::atoi(argv[1]), cells = std::atoi(argv[2]);
  const int atOnce = std::atoi(argv[3]), each = std::atoi(argv[4]);

  auto* zone = sg::create_full_zone("zone");
  auto* origin = zone->create_host("origin", 1e9)->seal();
  auto link = [zone](const std::string& name, double bytesPerSecond) {
    return sg::LinkInRoute(zone->create_link(name, bytesPerSecond)->set_latency(0)->seal());
  };
  const auto backhaul = link("backhaul", 4e6 * cells);
  std::vector<sg::Host*> hosts;
  for (int cell = 0; cell < cells; cell++) {
    const auto name = std::to_string(cell);
    hosts.push_back(zone->create_host("cell" + name, 1e9)->seal());
    std::vector<sg::LinkInRoute> route{link("link" + name, 1e7)};
    if (hops == 3) route.insert(route.end(), {backhaul, link("access" + name, 6e6)});
    zone->add_route(origin->get_netpoint(), hosts[cell]->get_netpoint(), nullptr, nullptr, route, false);
  }
  zone->seal();

  for (int user = 0; user < atOnce; user++) {
    sg::Actor::create("user", origin, [=, &hosts] {
      uint32_t state = (user + 1) * 2654435761u;
      auto draw = [&state](uint32_t count) { return ((state = state * 1664525u + 1013904223u) >> 8) % count; };
      for (int sent = 0; sent < each; sent++) {
        auto* host = hosts[draw(cells)];
        sg::Comm::sendto(origin, host, 100000 + draw(1900000));
      }
    });
  }
  const auto started = std::clock();
  engine.run();
  std::printf("%.9f %f\n", sg::Engine::get_clock(), double(std::clock() - started) / CLOCKS_PER_SEC);
}
