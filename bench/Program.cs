using Quadrille.Bench;

return args.Length == 1 && args[0] == StartUpBench.Nothing ? 0 : Benchmarks.Run(args);
