import Cubes.Triangle
import Cubes.Nicomachus
