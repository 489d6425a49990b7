# Draws config/routes.rb with Action Dispatch, and prints the routes as JSON. Mounted engines are left out.

require "json"
require "ostruct"
require "action_controller"

ROUTES = ActionDispatch::Routing::RouteSet.new

module Rails
  def self.application = OpenStruct.new(routes: ROUTES, config: OpenStruct.new)
end

# Stands in for an installed package's engine.
module Engine
  def self.const_missing(_) = self
  def self.call(_) = nil
end

def Object.const_missing(_) = Engine

load "config/routes.rb"

# Returns the path with and without each optional group.
def expand(node)
  case node.type
  when :CAT then expand(node.left).product(expand(node.right)).map(&:join)
  when :GROUP then node.to_s == "(.:format)" ? [""] : ["", *expand(node.left)]
  when :SYMBOL, :STAR then ["{#{node.to_s[1..]}}"]
  else [node.to_s]
  end
end

routes = ROUTES.routes.reject { |route| route.app.app == Engine }.flat_map do |route|
  methods = route.verb.empty? ? ["ANY"] : route.verb.split("|")
  methods.product(expand(route.path.spec)).map { |method, path| {method: method, path: path} }
end
puts JSON.generate(routes)
