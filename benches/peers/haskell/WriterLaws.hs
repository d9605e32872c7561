-- | The rate at which quickcheck-classes checks a Writer. It mirrors benches/monad.rs.
module Main (main) where

import Control.Monad (ap, liftM, unless)
import Data.Proxy (Proxy (..))
import Data.Word (Word8)
import GHC.Clock (getMonotonicTime)
import System.Environment (getArgs)
import System.Exit (die)
import Test.QuickCheck
import Test.QuickCheck.Classes.Base (Laws (..), monadLaws)
import Text.Printf (printf)

data Writer a = Writer [Word8] a deriving (Eq, Show)

instance Functor Writer where
  fmap = liftM

instance Applicative Writer where
  pure = Writer []
  (<*>) = ap

instance Monad Writer where
  Writer w a >>= f = let Writer more b = f a in Writer (w ++ more) b

instance Arbitrary a => Arbitrary (Writer a) where
  arbitrary = Writer <$> arbitrary <*> arbitrary
  shrink (Writer w a) = uncurry Writer <$> shrink (w, a)

-- | The laws that both checkers have.
shared :: [Property]
shared = [law | (name, law) <- lawsProperties (monadLaws (Proxy :: Proxy Writer)), name `elem` names]
  where
    names = ["Left Identity", "Right Identity", "Associativity"]

main :: IO ()
main = do
  [cases] <- map read <$> getArgs
  -- At this size a log has 1.5 items on average, as in effcat. At the default of 100 it would have 25.
  let settings = stdArgs {maxSuccess = cases, maxSize = 7, chatty = False}
  start <- getMonotonicTime
  results <- mapM (quickCheckWithResult settings) shared
  end <- getMonotonicTime
  unless (all isSuccess results) (die (concatMap output results))
  let total = sum (map numTests results)
  printf "%d cases, %.0f a second\n" total (fromIntegral total / (end - start) :: Double)
