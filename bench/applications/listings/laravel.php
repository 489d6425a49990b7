<?php

// Loads the given route files into Laravel's router, and prints the routes as JSON. Every optional feature is on.

require 'Illuminate/Routing/autoload.php';
require 'Illuminate/Events/autoload.php';

use Illuminate\Container\Container;
use Illuminate\Events\Dispatcher;
use Illuminate\Routing\Router;
use Illuminate\Support\Facades\Facade;

class Stub
{
    public const REGEX = '.+';

    public function __invoke() {}

    public static function __callStatic($name, $arguments)
    {
        return true;
    }
}

function config()
{
    return true;
}

spl_autoload_register(static fn (string $class) => str_starts_with($class, 'App\\') && class_alias(Stub::class, $class));

$container = new Container();
$router = $container['router'] = new Router(new Dispatcher($container), $container);
Facade::setFacadeApplication($container);
foreach (array_slice($argv, 1) as $file) {
    $router->group([], realpath($file));
}

$routes = [];
foreach ($router->getRoutes() as $route) {
    // Laravel adds HEAD to every GET.
    foreach (array_diff($route->methods(), ['HEAD']) as $method) {
        $routes[] = ['method' => $method, 'path' => '/' . ltrim($route->uri(), '/')];
    }
}
echo json_encode($routes);
